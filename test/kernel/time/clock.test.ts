import fc from "fast-check";
import { expect, it } from "vitest";
import { Clock } from "../../../src/kernel/time/clock.ts";

it("rings the alarms that are left in order of time, then of setting", () => {
  const alarm = fc.record({
    due: fc.oneof(fc.nat(40), fc.constant(Infinity)),
    cancelled: fc.boolean(),
  });
  const property = fc.property(fc.array(alarm, { maxLength: 80, size: "max" }), (plans) => {
    const clock = new Clock();
    const rung = [];
    const alarms = plans.map((plan) => clock.at(plan.due, () => rung.push(plans.indexOf(plan))));
    for (const [i, { cancelled }] of plans.entries()) if (cancelled) clock.cancel(alarms[i]);
    clock.now = 40;
    clock.ringDueAlarms();
    const left = [...plans.keys()].filter((i) => !plans[i].cancelled && plans[i].due <= 40);
    expect(rung).toEqual(left.sort((a, b) => plans[a].due - plans[b].due));
    expect(clock.nextDue).toBe(Infinity);
  });
  fc.assert(property, { seed: 1 });
});
