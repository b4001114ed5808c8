export * from "./soundcard.ts";
export {
  register_sound_dsp,
  register_sound_mixer,
  register_sound_special,
  register_sound_special_device,
  SOUND_MAJOR,
  unregister_sound_dsp,
  unregister_sound_mixer,
  unregister_sound_special,
} from "./units.ts";
