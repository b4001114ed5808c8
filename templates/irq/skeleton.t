Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts"
  $ kmod irq 64
  $ kmod irq 64
  $ kmod read /dev/skeleton 32
  2

With nothing to report, a reader waits, unless it has asked not to.

  $ kmod read --nonblock /dev/skeleton 32
  kmod read: /dev/skeleton: Resource temporarily unavailable
  [1]
  $ kmod read /dev/skeleton 32 & kmod settle 1; kmod irq 64; wait
  1
  $ kmod rmmod skeleton
