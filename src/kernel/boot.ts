// What a kernel boots with, in order. Nothing is wired up by being imported. Linux: init/main.c.

import { initBlockDevices } from "./block/file.ts";
import { initBlockClass } from "./block/sysfs.ts";
import { initBlockWaits } from "./block/wait.ts";
import { initDeferredProbe } from "./drivers/base/binding.ts";
import { initBuses } from "./drivers/base/bus.ts";
import { initClasses } from "./drivers/base/class.ts";
import { initPlatformBus } from "./drivers/base/platform-bus.ts";
import { initPowerManagement } from "./drivers/base/power.ts";
import { initDeviceDirectories } from "./drivers/base/publish.ts";
import { initCharDevices } from "./drivers/char/cdev.ts";
import { initKmsg } from "./drivers/char/kmsg.ts";
import { initMemDevices } from "./drivers/char/mem.ts";
import { initMiscDevices } from "./drivers/char/misc.ts";
import { initGpio } from "./drivers/gpio/debugfs.ts";
import { initProcInput } from "./drivers/input/description.ts";
import { initEvdev } from "./drivers/input/evdev.ts";
import { initInputClass } from "./drivers/input/event-node.ts";
import { initLedTriggers } from "./drivers/leds/builtin-triggers.ts";
import { initLeds } from "./drivers/leds/class.ts";
import { initKeyboardLights } from "./drivers/tty/console.ts";
import { initRootDirectories } from "./fs/builtin.ts";
import { initDebugfs } from "./fs/debugfs/tree.ts";
import { initProcDevices } from "./fs/device-numbers.ts";
import { initMetricfs } from "./fs/metricfs/metric.ts";
import { initProcMemory } from "./fs/proc/memory.ts";
import { initProcSystem } from "./fs/proc/system.ts";
import { initProcfs } from "./fs/proc/tree.ts";
import { initSysfs } from "./fs/sysfs/permanent.ts";
import { initUevents } from "./fs/sysfs/uevent.ts";
import { initProcInterrupts } from "./irq/proc.ts";
import { initProcIrq } from "./irq/proc-irq.ts";
import { Kernel, type KernelOptions } from "./kernel.ts";
import { initKunit } from "./kunit/run-suites.ts";
import { initLockWords } from "./locking/lock-word.ts";
import { initContextExitChecks } from "./locking/lockdep/context-exit.ts";
import { initDeadlockDetector } from "./locking/lockdep/deadlock.ts";
import { initIrqSafety } from "./locking/lockdep/irq-safety.ts";
import { initLockOrder } from "./locking/lockdep/lock-order.ts";
import { initLeakDetector } from "./mm/leaks.ts";
import { initSlabShrinker } from "./mm/slab-cache.ts";
import { initProcModules } from "./module/proc.ts";
import { initSysModule } from "./module/sysfs.ts";
import { initTaint } from "./module/taint.ts";
import { initKallsyms } from "./probes/kallsyms.ts";
import { initKprobes } from "./probes/kprobe.ts";
import { initRaceDetector } from "./races/detector.ts";
import { initCpuTracking } from "./races/one-cpu.ts";
import { initRcu } from "./rcu/rcu.ts";
import { initCallbackGrace } from "./sched/callback.ts";
import type { SchedulingPolicy } from "./sched/policy.ts";
import { initSound } from "./sound/units.ts";

/**
 * Each line subscribes to notifiers or declares built-in files, and listeners run in this order.
 * None makes any state: a kernel gets that on first use, so this runs once for all of a process's.
 */
function initSubsystems(): void {
  // Tasks and memory
  initCallbackGrace();
  initRcu();
  initLockWords();
  initSlabShrinker();

  // Checkers
  initLockOrder();
  initIrqSafety();
  initDeadlockDetector();
  initContextExitChecks();
  initCpuTracking();
  initRaceDetector();
  initLeakDetector();

  // Filesystems
  initRootDirectories();
  initProcDevices();
  initProcfs();
  initProcSystem();
  initProcMemory();
  initSysfs();
  initDebugfs();
  initMetricfs();
  initUevents();

  // Modules
  initTaint();
  initProcModules();
  initSysModule();
  initKallsyms();
  initKprobes();
  initKunit();

  // Interrupts
  initProcInterrupts();
  initProcIrq();

  // The driver model
  initDeviceDirectories();
  initBuses();
  initClasses();
  initDeferredProbe();
  initPlatformBus();
  initPowerManagement();

  // Drivers
  initCharDevices();
  initMemDevices();
  initKmsg();
  initMiscDevices();
  initGpio();
  initLeds();
  initLedTriggers();
  initInputClass();
  initProcInput();
  initEvdev();
  initKeyboardLights();
  initSound();
  initBlockClass();
  initBlockDevices();
  initBlockWaits();
}

let initialized = false;

/** Starts a kernel with no modules in it. */
export function bootKernel(options?: Partial<KernelOptions>, policy?: SchedulingPolicy): Kernel {
  if (!initialized) initSubsystems();
  initialized = true;
  return new Kernel(options, policy);
}
