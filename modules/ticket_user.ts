// Importing from another module's file links against that module, which must be loaded first.
//
//   kmod modprobe ticket_user
//   kmod dmesg
import { defineModule, pr_info } from "kmod";
import { take_ticket } from "./tickets.ts";

export default defineModule({
  name: "ticket_user",
  license: "GPL",
  description: "Takes a ticket as it loads",
  pr_fmt: "ticket_user: ",

  init() {
    pr_info("got ticket %d\n", take_ticket());
    return 0;
  },

  exit() {},
});
