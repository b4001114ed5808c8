Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts" who=Ada
  $ kmod rmmod skeleton
  $ kmod dmesg -t -l info
  skeleton: hello, Ada
  skeleton: goodbye, Ada
