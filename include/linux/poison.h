/* Values that mark what must not be used again. */
#ifndef _LINUX_POISON_H
#define _LINUX_POISON_H

/* What list_del leaves in an entry's links. */
#define LIST_POISON1 ((void *)0xdead000000000100UL)
#define LIST_POISON2 ((void *)0xdead000000000122UL)

#endif
