/* Major numbers that are fixed. */
#ifndef _LINUX_MAJOR_H
#define _LINUX_MAJOR_H

#define MISC_MAJOR	10
#define INPUT_MAJOR	13
#define SOUND_MAJOR	14
#define BLOCK_EXT_MAJOR	259

#endif
