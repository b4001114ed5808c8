import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sys_open } from "../../../src/kernel/fs/open.ts";
import { sys_pread, sys_pwrite } from "../../../src/kernel/fs/read-write.ts";
import { UserBuffer } from "../../../src/kernel/uaccess/user-memory.ts";
import { kmod as k } from "../../support/called-exports.ts";
import { lineOf, Machine } from "../../support/machine.ts";
import { table } from "../../support/table.ts";

function* pwrite(path, data, offset) {
  const buffer = new UserBuffer(Buffer.from(data));
  return yield* sys_pwrite(yield* sys_open(path, k.O_RDWR), buffer.pointer, buffer.size, offset);
}

function* pread(path, count, offset) {
  const buffer = new UserBuffer(count);
  const length = yield* sys_pread(yield* sys_open(path, 0), buffer.pointer, count, offset);
  return length < 0 ? length : Buffer.from(buffer.bytes(0, length)).toString("latin1");
}

const COPY = `const iter = variable(bvec_iter);
  for (const v of bio_for_each_segment(bio, iter)) {
    const at = store.add(iter.bi_sector * 512);
    if (bio_data_dir(bio) === WRITE) memcpy_from_bvec(at, v); else memcpy_to_bvec(v, at);
  }`;
const UNDO = "del_gendisk(disk); put_disk(disk);";

/** A module with /dev/d, of 16 sectors. With `queue_rq` it is a blk-mq disk. */
function driver({ submit = "", queue_rq = "", top = "", setUp = "", exit = UNDO, ...more }) {
  const { limits = "null", store = "vzalloc(8192)", ops = "", flags = 0 } = more;
  return `${top}
    let disk, store; const set = variable(blk_mq_tag_set);
    const fops = { owner: THIS_MODULE, ${submit && `submit_bio(bio) { ${submit} }`} };
    const ops = { ${ops} queue_rq(hctx, { rq }) { ${queue_rq} } };
    function init() {
      store = ${store};
      ${queue_rq && `blk_mq_alloc_sq_tag_set(set, ops, 2, ${flags});`}
      disk = ${queue_rq ? `blk_mq_alloc_disk(set, ${limits}, null)` : `blk_alloc_disk(${limits}, 0)`};
      disk.fops = fops; disk.flags = GENHD_FL_NO_PART; strscpy(disk.disk_name, "d", 32);
      set_capacity(disk, 16); ${setUp}
      return add_disk(disk);
    }
    function exit() { ${exit} ${queue_rq && "blk_mq_free_tag_set(set);"} vfree(store); }`;
}

function loaded(text, options = {}) {
  const machine = new Machine(options);
  expect(machine.load(text)).toBe(0);
  return machine;
}

describe.each([
  ["ramdisk", "/dev/ramdisk0", 512 * 1024, ["kib=512"]],
  ["slowdisk", "/dev/slowdisk", 64 * 1024, []],
])("the example %s", (name, path, size, args) => {
  it("holds what was written, at any offset and length", () => {
    const write = fc.tuple(fc.nat(size - 1), fc.integer({ min: 1, max: size }), fc.nat(255));
    const property = fc.property(fc.array(write, { maxLength: 5 }), (writes) => {
      const machine = new Machine({ races: true });
      machine.insmod(`modules/${name}.ts`, ...args);
      const model = Buffer.alloc(size);
      for (const [offset, length, byte] of writes) {
        const data = Buffer.alloc(length, Buffer.of(byte, 1, 2));
        expect(machine.run(pwrite(path, data, offset))).toBe(data.copy(model, offset));
      }
      expect(machine.run(pread(path, size, 1)) === model.toString("latin1", 1)).toBe(true);
      expect(machine.rmmod(name)).toBe(0);
      expect(machine.findings).toEqual([]);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it("loses no update when writers share a block", () => {
    const machine = new Machine({ races: true });
    machine.insmod(`modules/${name}.ts`);
    const writers = [..."abcdef"].map((letter, i) => machine.start(pwrite(path, letter, i)));
    for (const writer of writers) machine.finish(writer);
    expect(machine.read(path, 6)).toBe("abcdef");
    expect(machine.findings).toEqual([]);
  });
});

describe("a block driver's mistakes", () => {
  const SUBMIT = `${COPY} bio_endio(bio);`;
  const worker = (body) => `let bio; const work = DECLARE_WORK(() => { ${body}\n});`;
  const LATER = "keep(bio); schedule_work(work);";
  const KEEP = "const keep = (given) => { bio = given; };";

  it.each([
    ["io-never-ended", "return; // here", { submit: "\nreturn; // here\n" }],
    ["io-never-ended", "kept = bio", { top: "let kept;", submit: "kept = bio;" }],
    ["io-never-ended", "return BLK_STS_OK", { queue_rq: "return BLK_STS_OK;" }],
    ["io-never-ended", "BLK_STS_RESOURCE", { queue_rq: "return BLK_STS_RESOURCE;" }],
    ["io-ended-twice", "bio_endio", { submit: "bio_io_error(bio);\nbio_endio(bio);" }],
    [
      "io-ended-twice",
      "return BLK",
      { queue_rq: "blk_mq_end_request(rq, 10);\nreturn BLK_STS_IOERR;" },
    ],
    ["use-after-free", "bio_op", { submit: "bio_io_error(bio);\nbio_op(bio);" }],
    ["out-of-bounds", "memcpy_to_bvec", { submit: SUBMIT, store: "vzalloc(4096)" }],
    [
      "out-of-bounds",
      "memcpy_to_bvec",
      { top: worker(SUBMIT) + KEEP, submit: LATER, store: "vzalloc(9)" },
    ],
    ["info-leak", "bio_endio", { submit: SUBMIT, store: "vmalloc(8192)" }],
    ["sleep-in-atomic", "msleep", { queue_rq: "\nmsleep(1);\nreturn BLK_STS_IOERR;" }],
    ["bad-result", "-EIO", { queue_rq: "return -EIO;" }],
  ])("names %s at `%s`", (kind, marker, parts) => {
    const text = driver(parts);
    const machine = loaded(text);
    machine.read("/dev/d", 8192);
    expect(machine.rmmod()).toBe(0);
    expect(machine.found).toEqual([`${kind}:${lineOf(text, marker)}`]);
  });

  it("does not wait for a bio that nothing refers to", () => {
    const machine = loaded(driver({ submit: "return;" }));
    expect(machine.read("/dev/d")).toBe(-k.EIO);
    expect(machine.kernel.clock.now).toBeLessThan(1e9);
  });

  it.each([
    ["left-registered", "add_disk(", { exit: "" }],
    ["freed-while-in-use", "put_disk(", { exit: "put_disk(disk);" }],
    ["memory-leak", "blk_alloc_disk(", { exit: "del_gendisk(disk);" }],
    ["left-registered", "register_blkdev(", { setUp: 'register_blkdev(0, "d");' }],
  ])("names %s at `%s` when it unloads, and can load again", (kind, marker, parts) => {
    const text = driver({ submit: SUBMIT, ...parts });
    const machine = loaded(text);
    machine.rmmod();
    expect(machine.found).toEqual([`${kind}:${lineOf(text, marker)}`]);
    expect([machine.ls("/sys/block"), machine.read("/dev/d")]).toEqual([[], -k.ENOENT]);
    expect(machine.load(text)).toBe(0);
  });

  it("meets a store that is missing when add_disk looks for partitions", () => {
    const text = driver({ submit: SUBMIT, store: "null", setUp: "disk.flags = 0;" });
    const machine = new Machine();
    machine.load(text);
    expect(machine.found).toEqual([`null-dereference:${lineOf(text, "store.add")}`]);
    expect(machine.ls("/sys/block")).toEqual([]);
  });
});

describe("blk-mq", () => {
  it("lets a driver end a request a segment at a time, and sleep if its set says so", () => {
    const queue_rq = `blk_mq_start_request(rq); msleep(1);
      do { memset(bio_data(rq.bio), 65 + blk_rq_pos(rq), blk_rq_cur_bytes(rq)); }
      while (blk_update_request(rq, BLK_STS_OK, blk_rq_cur_bytes(rq)));
      __blk_mq_end_request(rq, BLK_STS_OK); return BLK_STS_OK;`;
    const machine = loaded(driver({ queue_rq, flags: "BLK_MQ_F_BLOCKING" }));
    expect(machine.run(pread("/dev/d", 4, 4094))).toBe("AAII");
    expect(machine.findings).toEqual([]);
  });

  it("offers a request again that the driver had no room for, and logs one that fails", () => {
    const queue_rq = "return ++tries < 3 ? BLK_STS_RESOURCE : BLK_STS_MEDIUM;";
    const machine = loaded(driver({ top: "let tries = 0;", queue_rq }));
    expect(machine.read("/dev/d")).toBe(-k.EIO);
    expect(machine.dmesg).toContain(
      "critical medium error, dev d, sector 0 op 0x0:(READ) flags 0x0 phys_seg 1 prio class 0",
    );
    expect(machine.findings).toEqual([]);
  });

  it("lets the driver's timeout end a request that the device has dropped", () => {
    const ops = `timeout(rq) { if (!warned++) return BLK_EH_RESET_TIMER;
      blk_mq_end_request(rq, BLK_STS_TIMEOUT); return BLK_EH_DONE; },`;
    const machine = loaded(driver({ top: "let warned = 0;", ops, queue_rq: "return BLK_STS_OK;" }));
    const reader = machine.start(pread("/dev/d", 1, 0));
    machine.sleep(59_000);
    expect(reader.task.exited).toBe(false);
    expect(machine.finish(reader)).toBe(-k.EIO);
    expect(machine.findings).toEqual([]);
  });

  it("keeps each request within the queue's limits", () => {
    const queue_rq = `pr_info("%u+%u\\n", blk_rq_pos(rq), blk_rq_sectors(rq));
      for (const v of rq_for_each_segment(rq)) memzero_bvec(v);
      blk_mq_end_request(rq, BLK_STS_OK); return BLK_STS_OK;`;
    const machine = loaded(driver({ queue_rq, limits: "{ max_hw_sectors: 8 }" }));
    expect(machine.read("/dev/d", 8192)).toHaveLength(8192);
    expect(machine.dmesg.slice(-2)).toEqual(["0+8", "8+8"]);
    expect(machine.cat("/sys/block/d/queue/max_sectors_kb")).toBe("4\n");
  });
});

describe("the block layer", () => {
  it("finds partitions in an MS-DOS table, and keeps I/O inside them", () => {
    const machine = new Machine();
    machine.insmod("modules/ramdisk.ts");
    const sector = Buffer.alloc(512);
    sector.writeUInt32LE(8, 446 + 16 + 8);
    sector.writeUInt32LE(4, 446 + 16 + 12);
    sector.writeUInt16LE(0xaa55, 510);
    machine.write("/dev/ramdisk0", sector);
    expect(machine.ioctl("/dev/ramdisk0", k.BLKRRPART)).toBe(0);
    expect(machine.cat("/proc/partitions")).toContain(" 254        2          2 ramdisk0p2\n");
    expect(machine.cat("/sys/block/ramdisk0/ramdisk0p2/start")).toBe("8\n");
    expect(machine.run(pwrite("/dev/ramdisk0p2", "last", 2046))).toBe(2);
    expect(machine.run(pread("/dev/ramdisk0", 3, 4096 + 2046))).toBe("la\0");
    machine.rmmod("ramdisk");
    expect([machine.ls("/sys/class/block"), machine.findings]).toEqual([[], []]);
  });

  it("lets one module send bios to another's disk", () => {
    const machine = new Machine();
    machine.insmod("modules/slowdisk.ts");
    machine.write("/dev/slowdisk", "boot\0");
    machine.load(`function init() {
      const file = bdev_file_open_by_path("/dev/slowdisk", BLK_OPEN_READ, null, null);
      const memory = alloc_page(GFP_KERNEL);
      for (const sector of [0, 128]) {
        const one = bio_alloc(file_bdev(file), 1, REQ_OP_READ, GFP_KERNEL);
        one.bi_iter.bi_sector = sector;
        bio_add_page(one, memory, 512, 0);
        pr_info("got %d %s\\n", submit_bio_wait(one), page_address(memory));
        bio_put(one);
      }
      __free_page(memory); bdev_fput(file); return 0;
    }`);
    expect(machine.dmesg.filter((line) => /^got/.test(line))).toEqual([
      "got 0 boot",
      "got -5 boot",
    ]);
    expect([machine.rmmod(), machine.rmmod("slowdisk"), machine.findings]).toEqual([0, 0, []]);
  });

  it("passes a discard on only to a driver that asks for them, and obeys BLKROSET", () => {
    const submit =
      'pr_info("%s %u\\n", blk_op_str(bio_op(bio)), bio_sectors(bio)); bio_endio(bio);';
    const range = () => new Uint8Array(BigUint64Array.of(512n, 1024n).buffer);
    expect(loaded(driver({ submit })).ioctl("/dev/d", k.BLKDISCARD, range())).toBe(-k.EOPNOTSUPP);
    const machine = loaded(driver({ submit, limits: "{ max_hw_discard_sectors: 8 }" }));
    expect(machine.ioctl("/dev/d", k.BLKDISCARD, range())).toBe(0);
    expect(machine.dmesg.at(-1)).toBe("DISCARD 2");
    machine.ioctl("/dev/d", k.BLKROSET, Uint8Array.of(1, 0, 0, 0));
    expect(machine.write("/dev/d", "x")).toBe(-k.EPERM);
  });

  it("discards in whole blocks, whatever the limit is", () => {
    const submit = 'pr_info("%u\\n", bio_sectors(bio)); bio_endio(bio);';
    const limits = "{ logical_block_size: 4096, max_hw_discard_sectors: 11 }";
    const machine = loaded(driver({ submit, limits }));
    machine.ioctl("/dev/d", k.BLKDISCARD, new Uint8Array(BigUint64Array.of(0n, 8192n).buffer));
    expect(machine.dmesg.slice(-2)).toEqual(["8", "8"]);
    expect(loaded(driver({ submit })).ioctl("/dev/d", k.BLKDISCARD, 0)).toBe(-k.EFAULT);
  });

  table(
    "fills in limits, converts errnos, and builds and ends a module's own bio",
    `const limitsOf = (given) => { const disk = blk_alloc_disk(given, 0), { limits } = disk.queue; put_disk(disk); return [limits.max_sectors, limits.discard_granularity, limits.dma_alignment]; };
    limitsOf(null) ⇒ 255 0 511
    limitsOf({ max_hw_sectors: 9000, logical_block_size: 4096, max_hw_discard_sectors: 8 }) ⇒ 2560 4096 511
    limitsOf({ max_hw_sectors: 9000, io_opt: 2 << 20 }) ⇒ 4096 0 511
    [-EINVAL, -EAGAIN, -ENODEV, -EPERM].map(errno_to_blk_status) ⇒ 19 12 16 10
    const memory = alloc_page(GFP_KERNEL), one = bio_alloc(null, 1, REQ_OP_READ, GFP_KERNEL);
    [bio_add_page(one, memory, 512, 0), bio_add_page(one, memory, 512, 512), bio_add_page(one, memory, 512, 2048), one.bi_vcnt, bio_sectors(one)] ⇒ 512 512 0 1 2
    let status; one.bi_end_io = (ended) => { status = ended.bi_status; bio_put(ended); }; bio_io_error(one); __free_page(memory);
    status ⇒ 10`,
  );

  it("gives Linux's errno for a major or a disk that cannot be had", () => {
    const machine = new Machine();
    machine.insmod("modules/ramdisk.ts");
    machine.load(`function tryDisk(name, major, first_minor) {
        const disk = blk_alloc_disk(null, NUMA_NO_NODE);
        disk.major = major; disk.minors = 1; disk.first_minor = first_minor;
        disk.fops = { submit_bio() {} }; strscpy(disk.disk_name, name, 32);
        const err = add_disk(disk); put_disk(disk); return err;
      }
      const init = () => { pr_info("%d %d %d %d %d\\n", register_blkdev(254, "x"), register_blkdev(512, "x"),
        tryDisk("ramdisk0", 9, 0), tryDisk("x", 254, 0), tryDisk("x", 9, 1 << 20)); return 0; };`);
    expect(machine.dmesg.at(-1)).toBe("-16 -22 -17 -17 -22");
    expect(machine.read("/dev/ramdisk0", 1)).toBe("\0");
    expect(machine.ls("/sys/block")).toEqual(["ramdisk0"]);
  });
});
