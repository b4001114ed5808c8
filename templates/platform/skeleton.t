Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts"
  $ kmod write /sys/devices/platform/skeleton.0/speed 3
  $ kmod cat /sys/devices/platform/skeleton.0/speed
  3
  $ kmod rmmod skeleton
  $ kmod dmesg -t -l info
  skeleton skeleton.0: probed
  skeleton skeleton.0: removed
