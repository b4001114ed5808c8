A transcript: commands, and what they must print. `kmod test modules/tests/mailbox.t` runs it on a
fresh kernel, and `kmod test --update` records what the commands print now.

  $ kmod insmod "$TESTDIR/../mailbox.ts"
  $ kmod write /dev/mailbox hello
  $ kmod read /dev/mailbox 100
  hello

An empty mailbox does not keep a non-blocking reader waiting.

  $ kmod read --nonblock /dev/mailbox 100
  kmod read: /dev/mailbox: Resource temporarily unavailable
  [1]
  $ kmod rmmod mailbox
  $ kmod dmesg -t | tail -n 1
  mailbox: 1 delivered, \d+ dropped (re)
