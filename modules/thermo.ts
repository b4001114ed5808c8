// A platform driver that takes everything through devm_ calls, and so needs no remove and has no
// error path to get wrong. thermo_board.ts supplies its device.
//
//   kmod modprobe thermo_board
//   kmod modprobe thermo
//   kmod cat /sys/devices/platform/thermo.0/degrees
//   kmod irq 70
//   kmod cat /sys/kernel/debug/thermo.0
//   kmod write /sys/bus/platform/drivers/thermo/unbind thermo.0
import {
  ATTRIBUTE_GROUPS,
  atomic_inc,
  atomic_read,
  atomic_t,
  cast,
  DEVICE_ATTR_RO,
  debugfs_create_devm_seqfile,
  defineModule,
  dev_err_probe,
  dev_get_drvdata,
  dev_info,
  dev_name,
  devm_add_action_or_reset,
  devm_kzalloc,
  devm_platform_ioremap_resource,
  devm_request_irq,
  ENOMEM,
  GFP_KERNEL,
  type IoPtr,
  IRQ_HANDLED,
  IS_ERR,
  module_platform_driver,
  PTR_ERR,
  type Ptr,
  type platform_device,
  platform_get_irq,
  platform_set_drvdata,
  ptr,
  readl,
  type seq_file,
  seq_printf,
  sizeof,
  struct,
  sysfs_emit,
  writel,
} from "kmod";

const CONTROL = 0;
const DEGREES = 4;

const thermo = struct({ registers: ptr<IoPtr>(), alarms: atomic_t });
type Thermo = Ptr<typeof thermo>;

const dev_attr_degrees = DEVICE_ATTR_RO("degrees", (dev, _attr, buf) => {
  const chip: Thermo = dev_get_drvdata(dev);
  return sysfs_emit(buf, "%u\n", readl(chip.registers.add(DEGREES)));
});

function alarms_show(m: seq_file): number {
  const chip: Thermo = dev_get_drvdata(m.private);
  seq_printf(m, "%d alarms\n", atomic_read(chip.alarms));
  return 0;
}

function thermo_interrupt(_irq: number, chip: Thermo): number {
  atomic_inc(chip.alarms);
  return IRQ_HANDLED;
}

function switch_off(chip: Thermo): void {
  writel(0, chip.registers.add(CONTROL));
}

function thermo_probe(pdev: platform_device): number {
  const { dev } = pdev;
  const chip = cast(thermo, devm_kzalloc(dev, sizeof(thermo), GFP_KERNEL));
  if (!chip) return -ENOMEM;
  platform_set_drvdata(pdev, chip);

  const registers = devm_platform_ioremap_resource(pdev, 0);
  if (IS_ERR(registers)) return PTR_ERR(registers);
  chip.registers = registers;
  writel(1, registers.add(CONTROL));
  const unmanaged = devm_add_action_or_reset(dev, switch_off, chip);
  if (unmanaged) return unmanaged;

  const irq = platform_get_irq(pdev, 0);
  if (irq < 0) return irq;
  const error = devm_request_irq(dev, irq, thermo_interrupt, 0, dev_name(dev), chip);
  if (error) return dev_err_probe(dev, error, "cannot have IRQ %d\n", irq);

  debugfs_create_devm_seqfile(dev, dev_name(dev), null, alarms_show);
  dev_info(dev, "ready\n");
  return 0;
}

export default defineModule({
  name: "thermo",
  license: "GPL",
  description: "Drives a thermometer on the platform bus",
  ...module_platform_driver({
    probe: thermo_probe,
    driver: { name: "thermo", dev_groups: ATTRIBUTE_GROUPS([dev_attr_degrees]) },
  }),
});
