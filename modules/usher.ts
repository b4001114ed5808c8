// Speaks to whoever loads or unloads it, on their own terminal rather than in the log. A worker
// thread has no terminal, so what it has to say goes to the log after all.
//
//   kmod modprobe usher
//   kmod rmmod usher
//   kmod dmesg
import {
  current,
  DECLARE_WORK,
  defineModule,
  flush_work,
  get_current_tty,
  pr_info,
  schedule_work,
  strlen,
  tty_kref_put,
} from "kmod";

function say(text: string): void {
  const tty = get_current_tty();
  if (!tty) {
    pr_info("no terminal for: %s\n", text);
    return;
  }
  // This is below the layer that turns a newline into a carriage return and a line feed.
  const line = `${text}\r\n`;
  tty.driver.ops.write(tty, line, strlen(line));
  tty_kref_put(tty);
}

const aside = DECLARE_WORK(() => say("Is anyone there?"));

export default defineModule({
  name: "usher",
  license: "GPL",
  description: "Writes to the terminal of the calling process",
  pr_fmt: "usher: ",

  init() {
    say(`Welcome, ${current.comm}.`);
    schedule_work(aside);
    return 0;
  },

  exit() {
    flush_work(aside);
    say(`Goodbye, ${current.comm}.`);
  },
});
