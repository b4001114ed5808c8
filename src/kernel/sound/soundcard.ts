// The ioctls of /dev/dsp and /dev/mixer, and their values. It is for the driver to answer them.

import { kernelStruct } from "../data/kernel-struct.ts";
import type { Ptr } from "../data/pointer.ts";
import { int } from "../data/scalar.ts";
import { _IO, _IOR, _IOW, _IOWR } from "../fs/ioctl-numbers.ts";

/** How much of a card's buffer is free, or for recording full. */
export const audio_buf_info = kernelStruct("audio_buf_info", 16, {
  fragments: int,
  fragstotal: int,
  fragsize: int,
  bytes: int,
});
export type audio_buf_info = Ptr<typeof audio_buf_info>;
/** How far a card has played or recorded. */
export const count_info = kernelStruct("count_info", 12, { bytes: int, blocks: int, ptr: int });
export type count_info = Ptr<typeof count_info>;

/** Stops a dsp, and drops what is buffered. */
export const SNDCTL_DSP_RESET: number = _IO("P", 0);
/** Waits until all that was written has been played. */
export const SNDCTL_DSP_SYNC: number = _IO("P", 1);
/** Asks for a sample rate, and gets the one chosen. */
export const SNDCTL_DSP_SPEED: number = _IOWR("P", 2, int);
/** Asks for stereo with 1 or mono with 0, and gets what was chosen. */
export const SNDCTL_DSP_STEREO: number = _IOWR("P", 3, int);
/** Gets the size of a fragment. */
export const SNDCTL_DSP_GETBLKSIZE: number = _IOWR("P", 4, int);
/** Asks for an `AFMT_` format, and gets the one chosen. */
export const SNDCTL_DSP_SETFMT: number = _IOWR("P", 5, int);
/** The older name of `SNDCTL_DSP_SETFMT`. */
export const SNDCTL_DSP_SAMPLESIZE: number = _IOWR("P", 5, int);
/** Asks for a number of channels, and gets the one chosen. */
export const SNDCTL_DSP_CHANNELS: number = _IOWR("P", 6, int);
/** Says that a pause follows, so that a part of a fragment is played. */
export const SNDCTL_DSP_POST: number = _IO("P", 8);
/** Asks for smaller fragments. */
export const SNDCTL_DSP_SUBDIVIDE: number = _IOWR("P", 9, int);
/** Asks for a number of fragments (high half) of a size (low half, as a power of 2). */
export const SNDCTL_DSP_SETFRAGMENT: number = _IOWR("P", 10, int);
/** Gets the mask of the `AFMT_` formats that a dsp has. */
export const SNDCTL_DSP_GETFMTS: number = _IOR("P", 11, int);
/** Gets how much can be written without waiting. */
export const SNDCTL_DSP_GETOSPACE: number = _IOR("P", 12, audio_buf_info);
/** Gets how much can be read without waiting. */
export const SNDCTL_DSP_GETISPACE: number = _IOR("P", 13, audio_buf_info);
/** Makes the file non-blocking. */
export const SNDCTL_DSP_NONBLOCK: number = _IO("P", 14);
/** Gets the mask of `DSP_CAP_` bits. */
export const SNDCTL_DSP_GETCAPS: number = _IOR("P", 15, int);
/** Gets the `PCM_ENABLE_` bits. */
export const SNDCTL_DSP_GETTRIGGER: number = _IOR("P", 16, int);
/** Starts and stops playing and recording, by `PCM_ENABLE_` bits. */
export const SNDCTL_DSP_SETTRIGGER: number = _IOW("P", 16, int);
/** Gets how far recording has come. */
export const SNDCTL_DSP_GETIPTR: number = _IOR("P", 17, count_info);
/** Gets how far playing has come. */
export const SNDCTL_DSP_GETOPTR: number = _IOR("P", 18, count_info);
/** Asks to play and record at once. */
export const SNDCTL_DSP_SETDUPLEX: number = _IO("P", 22);
/** Gets the bytes that have been written and not yet played. */
export const SNDCTL_DSP_GETODELAY: number = _IOR("P", 23, int);
/** Gets the sample rate. */
export const SOUND_PCM_READ_RATE: number = _IOR("P", 2, int);
/** Gets the bits in a sample. */
export const SOUND_PCM_READ_BITS: number = _IOR("P", 5, int);
/** Gets the number of channels. */
export const SOUND_PCM_READ_CHANNELS: number = _IOR("P", 6, int);
/** Gets `SOUND_VERSION`. */
export const OSS_GETVERSION: number = _IOR("M", 118, int);
/** The version of the interface. */
export const SOUND_VERSION: number = 0x030802;

/** For `SNDCTL_DSP_SETFMT`: get the format, and change nothing. */
export const AFMT_QUERY: number = 0x0;
/** A sample format: mu-law. */
export const AFMT_MU_LAW: number = 0x1;
/** A sample format: A-law. */
export const AFMT_A_LAW: number = 0x2;
/** A sample format: ADPCM. */
export const AFMT_IMA_ADPCM: number = 0x4;
/** A sample format: unsigned bytes. */
export const AFMT_U8: number = 0x8;
/** A sample format: signed 16 bits, little-endian. */
export const AFMT_S16_LE: number = 0x10;
/** A sample format: signed 16 bits, in the machine's byte order. */
export const AFMT_S16_NE: number = 0x10;
/** A sample format: signed 16 bits, big-endian. */
export const AFMT_S16_BE: number = 0x20;
/** A sample format: signed bytes. */
export const AFMT_S8: number = 0x40;
/** A sample format: unsigned 16 bits, little-endian. */
export const AFMT_U16_LE: number = 0x80;
/** A sample format: unsigned 16 bits, big-endian. */
export const AFMT_U16_BE: number = 0x100;
/** A dsp can play and record at once. */
export const DSP_CAP_DUPLEX: number = 0x100;
/** A dsp can say exactly how far it has played. */
export const DSP_CAP_REALTIME: number = 0x200;
/** A dsp can say only roughly how far it has played. */
export const DSP_CAP_BATCH: number = 0x400;
/** A dsp can be started and stopped. */
export const DSP_CAP_TRIGGER: number = 0x1000;
/** A dsp can have its buffer mapped. */
export const DSP_CAP_MMAP: number = 0x2000;
/** For `SNDCTL_DSP_SETTRIGGER`: record. */
export const PCM_ENABLE_INPUT: number = 1;
/** For `SNDCTL_DSP_SETTRIGGER`: play. */
export const PCM_ENABLE_OUTPUT: number = 2;

/** The ioctl that gets a mixer channel's level: left in the low byte and right in the next, to 100. */
export function MIXER_READ(channel: number): number {
  return _IOR("M", channel, int);
}

/** The ioctl that sets a mixer channel's level, and gets the one chosen. */
export function MIXER_WRITE(channel: number): number {
  return _IOWR("M", channel, int);
}

/** The mixer channel of the master volume. */
export const SOUND_MIXER_VOLUME: number = 0;
/** The bit of `SOUND_MIXER_VOLUME` in a mask of channels. */
export const SOUND_MASK_VOLUME: number = 1 << SOUND_MIXER_VOLUME;
/** Gets the level of the master volume. */
export const SOUND_MIXER_READ_VOLUME: number = MIXER_READ(SOUND_MIXER_VOLUME);
/** Sets the level of the master volume. */
export const SOUND_MIXER_WRITE_VOLUME: number = MIXER_WRITE(SOUND_MIXER_VOLUME);
/** The mixer channel of the bass. */
export const SOUND_MIXER_BASS: number = 1;
/** The bit of `SOUND_MIXER_BASS` in a mask of channels. */
export const SOUND_MASK_BASS: number = 1 << SOUND_MIXER_BASS;
/** Gets the level of the bass. */
export const SOUND_MIXER_READ_BASS: number = MIXER_READ(SOUND_MIXER_BASS);
/** Sets the level of the bass. */
export const SOUND_MIXER_WRITE_BASS: number = MIXER_WRITE(SOUND_MIXER_BASS);
/** The mixer channel of the treble. */
export const SOUND_MIXER_TREBLE: number = 2;
/** The bit of `SOUND_MIXER_TREBLE` in a mask of channels. */
export const SOUND_MASK_TREBLE: number = 1 << SOUND_MIXER_TREBLE;
/** Gets the level of the treble. */
export const SOUND_MIXER_READ_TREBLE: number = MIXER_READ(SOUND_MIXER_TREBLE);
/** Sets the level of the treble. */
export const SOUND_MIXER_WRITE_TREBLE: number = MIXER_WRITE(SOUND_MIXER_TREBLE);
/** The mixer channel of the dsp's output. */
export const SOUND_MIXER_PCM: number = 4;
/** The bit of `SOUND_MIXER_PCM` in a mask of channels. */
export const SOUND_MASK_PCM: number = 1 << SOUND_MIXER_PCM;
/** Gets the level of the dsp's output. */
export const SOUND_MIXER_READ_PCM: number = MIXER_READ(SOUND_MIXER_PCM);
/** Sets the level of the dsp's output. */
export const SOUND_MIXER_WRITE_PCM: number = MIXER_WRITE(SOUND_MIXER_PCM);
/** The mixer channel of the line input. */
export const SOUND_MIXER_LINE: number = 6;
/** The bit of `SOUND_MIXER_LINE` in a mask of channels. */
export const SOUND_MASK_LINE: number = 1 << SOUND_MIXER_LINE;
/** Gets the level of the line input. */
export const SOUND_MIXER_READ_LINE: number = MIXER_READ(SOUND_MIXER_LINE);
/** Sets the level of the line input. */
export const SOUND_MIXER_WRITE_LINE: number = MIXER_WRITE(SOUND_MIXER_LINE);
/** The mixer channel of the microphone. */
export const SOUND_MIXER_MIC: number = 7;
/** The bit of `SOUND_MIXER_MIC` in a mask of channels. */
export const SOUND_MASK_MIC: number = 1 << SOUND_MIXER_MIC;
/** Gets the level of the microphone. */
export const SOUND_MIXER_READ_MIC: number = MIXER_READ(SOUND_MIXER_MIC);
/** Sets the level of the microphone. */
export const SOUND_MIXER_WRITE_MIC: number = MIXER_WRITE(SOUND_MIXER_MIC);
/** Gets the mask of the channels that are stereo. */
export const SOUND_MIXER_READ_STEREODEVS: number = MIXER_READ(0xfb);
/** Gets the mask of the channels that can be recorded. */
export const SOUND_MIXER_READ_RECMASK: number = MIXER_READ(0xfd);
/** Gets the mask of the channels that a mixer has. */
export const SOUND_MIXER_READ_DEVMASK: number = MIXER_READ(0xfe);
/** Gets the mask of the channels that are being recorded. */
export const SOUND_MIXER_READ_RECSRC: number = MIXER_READ(0xff);
