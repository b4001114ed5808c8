Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts"
  $ kmod cat /sys/kernel/debug/skeleton/limit
  10
  $ kmod write /sys/kernel/debug/skeleton/limit 5
  $ kmod cat /sys/kernel/debug/skeleton/status
  the limit is 5
  $ kmod rmmod skeleton
