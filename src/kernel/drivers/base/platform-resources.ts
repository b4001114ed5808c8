// A platform device's resources: given by whoever adds it, and looked up by its driver.

import { EBUSY, EINVAL, ENOMEM, ENXIO } from "../../core/errno.ts";
import { shouldFail } from "../../core/fault-injection.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { array } from "../../data/struct.ts";
import { staticVariable } from "../../data/variable.ts";
import { memorySpace, portSpace } from "../../mm/io/io-space.ts";
import { warn } from "../../printk/bug.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import { dev_name } from "./accessors.ts";
import { type platform_device, type Resources, requirePlatformDevice } from "./platform-bus.ts";
import { dev_err, dev_err_probe } from "./printk.ts";
import {
  IORESOURCE_IO,
  IORESOURCE_IRQ,
  IORESOURCE_MEM,
  resource,
  resource_type,
} from "./resource.ts";

function listResources(resources: Resources | null, count: number): resource[] {
  return Array.from({ length: count }, (_, index) => (resources as Resources)[index] as resource);
}

function resourcesOf(pdev: platform_device, type?: number): resource[] {
  const { resource: resources, num_resources } = requirePlatformDevice(pdev);
  return listResources(resources, num_resources).filter(
    (one) => !type || resource_type(one) === type,
  );
}

/** Gives an allocated device a copy of `count` resources. Gives 0 or -ENOMEM. May sleep. */
export function platform_device_add_resources(
  pdev: platform_device,
  resources: Resources | null,
  count: number,
): number {
  might_sleep();
  if (resources && shouldFail("allocation")) return -ENOMEM;
  const copies = staticVariable(
    array(resource, count),
    listResources(resources, count).map(({ start, end, name, flags }) => ({
      start,
      end,
      name,
      flags,
    })),
  );
  // They are the device's, which may outlive the module that adds it.
  copies.$block.owner = undefined;
  requirePlatformDevice(pdev).resource = count > 0 ? copies : null;
  pdev.num_resources = count;
  return 0;
}

/** Ranges may nest, but one may not straddle the edge of another. */
function conflicts(a: resource, b: resource): boolean {
  const straddles = (x: resource, y: resource): boolean =>
    x.start < y.start && y.start <= x.end && x.end < y.end;
  return straddles(a, b) || straddles(b, a);
}

/** Lists its ranges in /proc/iomem and /proc/ioports, and adds to `undo` how to take them off. */
export function claimResources(pdev: platform_device, undo: (() => void)[]): number {
  for (const [index, own] of resourcesOf(pdev).entries()) {
    own.name ??= dev_name(pdev.dev);
    if (resource_type(own) !== IORESOURCE_MEM && resource_type(own) !== IORESOURCE_IO) continue;
    const ranges = (resource_type(own) === IORESOURCE_MEM ? memorySpace() : portSpace()).windows;
    const range = { start: own.start, end: own.end, name: stringOf(own.name) };
    if (range.end < range.start || [...ranges].some((other) => conflicts(range, other))) {
      dev_err(pdev.dev, "failed to claim resource %d: %pR\n", index, own);
      return -EBUSY;
    }
    ranges.add(range);
    undo.push(() => ranges.delete(range));
  }
  return 0;
}

/** The device's `index`th resource of a type, or null. */
export function platform_get_resource(
  pdev: platform_device,
  type: number,
  index: number,
): resource | null {
  return resourcesOf(pdev, type)[index] ?? null;
}

/** The device's resource of this type and name, or null. */
export function platform_get_resource_byname(
  pdev: platform_device,
  type: number,
  name: CString,
): resource | null {
  return (
    resourcesOf(pdev, type).find((one) => one.name && stringOf(one.name) === stringOf(name)) ?? null
  );
}

function irqOf(range: resource | null): number {
  if (range?.start !== 0) return range?.start ?? -ENXIO;
  warn("0 is an invalid IRQ number");
  return -EINVAL;
}

/** The device's `index`th interrupt line, or -ENXIO. Line 0 is invalid, and gives -EINVAL. */
export function platform_get_irq_optional(pdev: platform_device, index: number): number {
  return irqOf(platform_get_resource(pdev, IORESOURCE_IRQ, index));
}

/** As `platform_get_irq_optional`, and it logs a missing line. */
export function platform_get_irq(pdev: platform_device, index: number): number {
  const irq = platform_get_irq_optional(pdev, index);
  return irq < 0 ? dev_err_probe(pdev.dev, irq, "IRQ index %u not found\n", index) : irq;
}

/** How many interrupt lines the device has. */
export function platform_irq_count(pdev: platform_device): number {
  return resourcesOf(pdev, IORESOURCE_IRQ).length;
}

/** The device's interrupt line of this name, or -ENXIO. */
export function platform_get_irq_byname_optional(pdev: platform_device, name: CString): number {
  return irqOf(platform_get_resource_byname(pdev, IORESOURCE_IRQ, name));
}

/** The device's interrupt line of this name, or -ENXIO, which it logs. */
export function platform_get_irq_byname(pdev: platform_device, name: CString): number {
  const irq = platform_get_irq_byname_optional(pdev, name);
  return irq < 0 ? dev_err_probe(pdev.dev, irq, "IRQ %s not found\n", name) : irq;
}
