Run this with `kmod test skeleton.t`. Each "$" line is a command, and under it is what it must print.
After a change, `kmod test --update skeleton.t` records the new output.

  $ kmod insmod "$TESTDIR/skeleton.ts"
  $ kmod write /dev/skeleton hello
  $ kmod cat /dev/skeleton
  hello

A bad address is refused, and the text stays.

  $ kmod write --bad-address /dev/skeleton lost
  kmod write: /dev/skeleton: Bad address
  [1]
  $ kmod cat /dev/skeleton
  hello
  $ kmod rmmod skeleton
