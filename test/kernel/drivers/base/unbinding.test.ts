// What a device keeps of a driver that has let go of it. Linux: drivers/base/dd.c.
import { describe } from "vitest";
import { EIO } from "../../../../src/index.ts";
import { table } from "../../../support/table.ts";

describe.each([
  ["a driver is removed", 0],
  ["a probe fails", -EIO],
])("when %s", (_, result) => {
  table(
    "its data outlasts its managed resources, and is then cleared",
    `bus_register(bus); device_register(dev); driver_register(driver); driver_unregister(driver);
    [seenAtRelease === data, dev_get_drvdata(dev), dev.driver] ⇒ 1 null null
    device_unregister(dev); bus_unregister(bus);`,
    `const bus = { name: "b" }, data = variable(int);
    const dev = variable(device, { bus, init_name: "one", release() {} });
    let seenAtRelease = null;
    const driver = { name: "d", bus, probe(dev) {
      dev_set_drvdata(dev, data);
      devm_add_action(dev, () => { seenAtRelease = dev_get_drvdata(dev); }, null);
      return ${result};
    } };`,
  );
});
