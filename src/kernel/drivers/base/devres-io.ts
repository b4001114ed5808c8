// The managed forms of claiming and mapping registers, and of a debugfs file.
import { EBUSY, EINVAL, ENOMEM } from "../../core/errno.ts";
import { type CString, stringOf } from "../../data/cstring.ts";
import { ERR_PTR, type ErrPtr, IS_ERR } from "../../data/error-pointer.ts";
import { debugfs_create_file } from "../../fs/debugfs/file.ts";
import type { dentry } from "../../fs/debugfs/tree.ts";
import { removeNode, revokeNode } from "../../fs/removal.ts";
import type { Show } from "../../fs/seq/open.ts";
import { DEFINE_SHOW_ATTRIBUTE } from "../../fs/seq/tables.ts";
import { type IoPtr, ioremap, iounmap } from "../../mm/io/io.ts";
import { release_mem_region, request_mem_region, resource_size } from "../../mm/io/io-space.ts";
import { dev_name, deviceState } from "./accessors.ts";
import { manage, manageUndo, unmanage } from "./devres.ts";
import type { platform_device } from "./platform-bus.ts";
import { platform_get_resource, platform_get_resource_byname } from "./platform-resources.ts";
import { dev_err_probe } from "./printk.ts";
import { IORESOURCE_MEM, type resource, resource_type } from "./resource.ts";
import type { device } from "./types.ts";

/** `ioremap`, undone when the driver is unbound. May sleep. */
export function devm_ioremap(dev: device, physical: number, size: number): IoPtr | null {
  deviceState(dev);
  const address = ioremap(physical, size);
  if (address) manageUndo(dev, address, () => iounmap(address));
  return address;
}

/** Undoes `devm_ioremap` early. May sleep. */
export function devm_iounmap(dev: device, address: IoPtr): void {
  unmanage(dev, address)?.abandon?.();
}

/** `request_mem_region`, undone when the driver is unbound. */
export function devm_request_mem_region(
  dev: device,
  start: number,
  size: number,
  name: CString,
): resource | null {
  deviceState(dev);
  const claim = request_mem_region(start, size, name);
  if (claim) manageUndo(dev, claim, () => release_mem_region(start, size));
  return claim;
}

/** Claims and maps a block of registers until the driver is unbound, or gives an error pointer. May sleep. */
export function devm_ioremap_resource(dev: device, range: resource | null): IoPtr | ErrPtr {
  if (!range || resource_type(range) !== IORESOURCE_MEM) {
    return ERR_PTR(dev_err_probe(dev, -EINVAL, "invalid resource %pR\n", range));
  }
  const size = resource_size(range);
  const name = range.name ? `${dev_name(dev)} ${stringOf(range.name)}` : dev_name(dev);
  const claim = devm_request_mem_region(dev, range.start, size, name);
  if (!claim)
    return ERR_PTR(dev_err_probe(dev, -EBUSY, "can't request region for resource %pR\n", range));
  const address = devm_ioremap(dev, range.start, size);
  if (address) return address;
  unmanage(dev, claim)?.abandon?.();
  return ERR_PTR(-ENOMEM);
}

/** `devm_ioremap_resource` of the device's `index`th block of registers. May sleep. */
export function devm_platform_ioremap_resource(
  pdev: platform_device,
  index: number,
): IoPtr | ErrPtr {
  return devm_ioremap_resource(pdev.dev, platform_get_resource(pdev, IORESOURCE_MEM, index));
}

/** `devm_ioremap_resource` of the device's block of registers with this name. May sleep. */
export function devm_platform_ioremap_resource_byname(
  pdev: platform_device,
  name: CString,
): IoPtr | ErrPtr {
  return devm_ioremap_resource(pdev.dev, platform_get_resource_byname(pdev, IORESOURCE_MEM, name));
}

/** Makes a file whose `show` gets the device as `m.private`, until the driver is unbound. May sleep. */
export function debugfs_create_devm_seqfile(
  dev: device,
  name: CString,
  parent: dentry | null,
  show: Show,
): void {
  deviceState(dev);
  const node = debugfs_create_file(name, 0o444, parent, dev, DEFINE_SHOW_ATTRIBUTE(show));
  if (IS_ERR(node)) return;
  manage(dev, { keys: [node], release: () => removeNode(node), abandon: () => revokeNode(node) });
}
