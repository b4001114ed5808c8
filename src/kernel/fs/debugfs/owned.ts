// debugfs after Linux's Rust API: a file owns the value that it shows. Disposing of an owner
// removes its files, waits for the calls on them, and only then lets their data go.

import { type Blocking, running } from "../../core/context.ts";
import { badArgument } from "../../core/exceptions.ts";
import { call, exportSymbol } from "../../core/symbol.ts";
import { cast, describeValue, requirePointer } from "../../data/cast.ts";
import type { CString } from "../../data/cstring.ts";
import {
  type CType,
  type InitializerOf,
  isPointer,
  type Pointer,
  type Ptr,
  type ValueOf,
} from "../../data/pointer.ts";
import { MAX_VARIABLE_SIZE } from "../../data/variable.ts";
import { requireFunction, requireInstance } from "../../objects/arguments.ts";
import { might_sleep } from "../../sched/might-sleep.ts";
import type { file_operations } from "../file.ts";
import { directory, Inode } from "../inode.ts";
import { removeNode } from "../removal.ts";
import { scratchBuffer } from "../scratch.ts";
import { DebugFile } from "./file.ts";
import {
  type Access,
  binaryOperations,
  callbackOperations,
  type Parser,
  type Printer,
  textOperations,
} from "./owned-files.ts";
import { addToDebugfs, type dentry, type Parent } from "./tree.ts";

const READ: Access = { read: true, write: false };
const WRITE: Access = { read: false, write: true };
const BOTH: Access = { read: true, write: true };

function add(name: CString, parent: Parent, node: Inode): dentry {
  return addToDebugfs(name, parent, node, "its owner's dispose");
}

function addFile(
  name: CString,
  parent: Parent,
  data: Pointer,
  operations: file_operations,
): dentry {
  const mode = (operations.read ? 0o400 : 0) | (operations.write ? 0o200 : 0);
  return add(name, parent, new DebugFile(mode, data, operations));
}

function allocate<Type extends CType>(type: Type, initial?: InitializerOf<Type>): Ptr<Type> {
  if (isPointer(type) || typeof type?.load !== "function") {
    badArgument(
      `it takes the type of the value to own, such as u32, but got ${describeValue(type)}`,
    );
  }
  if (type.size > MAX_VARIABLE_SIZE) badArgument(`${type.name} is too large for a file to own`);
  const bytes = scratchBuffer(type.size);
  bytes.$block.fill(0, type.size, 0);
  bytes.$block.allocatedAt = running.site;
  if (initial !== undefined) type.store(bytes, 0, initial);
  return cast(type, bytes);
}

class Owner implements Disposable {
  readonly #owned = new Set<Owner>();
  readonly #owner: Owner | undefined;
  readonly #data: Pointer | undefined;

  constructor(
    protected readonly entry: dentry,
    owner?: Owner,
    data?: Pointer,
  ) {
    this.#owner = owner;
    this.#data = data;
    if (owner) owner.#owned.add(this);
  }

  /** Removes its files, waits for calls on them, then frees their data. Twice is fine. May sleep. */
  readonly dispose: () => void = exportSymbol(() => this.#end());
  readonly [Symbol.dispose]: () => void = this.dispose;

  *#end(): Blocking<void> {
    might_sleep();
    if (this.entry instanceof Inode) yield* removeNode(this.entry);
    if (this.#owner) this.#owner.#owned.delete(this);
    const all: Owner[] = [this];
    for (const owner of all) {
      for (const owned of owner.#owned) all.push(owned);
      owner.#owned.clear();
      if (owner.#data?.$block.accessible) owner.#data.$block.free();
    }
  }
}

/** A value that lives as long as its debugfs file or directory. `Dir` makes them. */
export class Owned<Type extends CType> extends Owner {
  constructor(
    entry: dentry,
    owner: Owner,
    /** The pointer to the value. It is stale once the owner has been disposed of. */
    readonly data: Ptr<Type>,
  ) {
    super(entry, owner, data as Pointer);
  }

  /** The value itself, or for a struct or an array the pointer to it. */
  get value(): ValueOf<Type> {
    const data = this.data as Pointer;
    return data.$type.load(data, 0) as ValueOf<Type>;
  }

  set value(value: InitializerOf<Type>) {
    const data = this.data as Pointer;
    data.$type.store(data, 0, value);
  }
}

type Operations = (place: Pointer, access: Access) => file_operations;

/** A directory inside `Dir.scope`. Its files borrow parts of the scope's data, and go with it. */
export class ScopedDir {
  constructor(private readonly entry: dentry) {}

  /** Makes a subdirectory. May sleep. */
  dir(name: CString): ScopedDir {
    return new ScopedDir(add(name, this.entry, directory()));
  }

  /** Shows an integer, a bool or a string. Pass `address_of(data, "member")`. May sleep. */
  read_only_file(name: CString, place: Pointer): void {
    this.borrow(name, place, textOperations, READ);
  }

  /** Sets an integer, a bool or a string from what is written. May sleep. */
  write_only_file(name: CString, place: Pointer): void {
    this.borrow(name, place, textOperations, WRITE);
  }

  /** Shows and sets an integer, a bool or a string. May sleep. */
  read_write_file(name: CString, place: Pointer): void {
    this.borrow(name, place, textOperations, BOTH);
  }

  /** Shows the bytes of a member. May sleep. */
  read_binary_file(name: CString, place: Pointer): void {
    this.borrow(name, place, binaryOperations, READ);
  }

  /** Sets the bytes of a member. May sleep. */
  write_binary_file(name: CString, place: Pointer): void {
    this.borrow(name, place, binaryOperations, WRITE);
  }

  /** Shows and sets the bytes of a member. May sleep. */
  read_write_binary_file(name: CString, place: Pointer): void {
    this.borrow(name, place, binaryOperations, BOTH);
  }

  /** Shows what `print` prints. May sleep. */
  read_callback_file<Data extends Pointer>(name: CString, data: Data, print: Printer<Data>): void {
    addFile(name, this.entry, data, callbackOperations(data, print));
  }

  /** Hands each write to `parse`. May sleep. */
  write_callback_file<Data extends Pointer>(name: CString, data: Data, parse: Parser<Data>): void {
    addFile(name, this.entry, data, callbackOperations(data, undefined, parse));
  }

  /** Shows what `print` prints, and hands each write to `parse`. May sleep. */
  read_write_callback_file<Data extends Pointer>(
    name: CString,
    data: Data,
    print: Printer<Data>,
    parse: Parser<Data>,
  ): void {
    addFile(name, this.entry, data, callbackOperations(data, print, parse));
  }

  private borrow(name: CString, place: Pointer, operations: Operations, access: Access): void {
    addFile(name, this.entry, place, operations(requirePointer(place), access));
  }
}

type Initial<Type extends CType> = InitializerOf<Type> | undefined;

/**
 * A debugfs directory that owns its files and their values: `const dir = new Dir("fan")`, then
 * `dir.read_write_file("speed", u32, 1200)`, and `dir.dispose()` in exit. Nothing here fails: if
 * a file cannot be made, its value still works. Each method may sleep.
 */
export class Dir extends Owner {
  /** Makes the directory, in /sys/kernel/debug unless it has a parent. */
  constructor(name: CString, parent?: Dir) {
    super(add(name, parent && requireInstance(Dir, parent, "Dir").entry, directory()), parent);
  }

  /** Makes a subdirectory, which goes when this one does. */
  subdir(name: CString): Dir {
    return new Dir(name, this);
  }

  /** Owns and shows an integer, a `bool`, an `atomic_t`, a `charp` or an array of `char`. */
  readonly read_only_file = this.maker(textOperations, READ);
  /** Owns such a value, and sets it from what is written. Text that does not fit gives EINVAL. */
  readonly write_only_file = this.maker(textOperations, WRITE);
  /** Owns such a value, shows it and sets it. */
  readonly read_write_file = this.maker(textOperations, BOTH);
  /** Owns a value of any type, and shows its bytes. */
  readonly read_binary_file = this.maker(binaryOperations, READ);
  /** Owns a value of any type, and sets its bytes. */
  readonly write_binary_file = this.maker(binaryOperations, WRITE);
  /** Owns a value of any type, and shows and sets its bytes. */
  readonly read_write_binary_file = this.maker(binaryOperations, BOTH);

  /** Owns a value, and shows what `print` prints of it. */
  read_callback_file<Type extends CType>(
    name: CString,
    type: Type,
    initial: Initial<Type>,
    print: Printer<Ptr<Type>>,
  ): Owned<Type> {
    return this.own(name, type, initial, (data) => callbackOperations(data, print));
  }

  /** Owns a value, and hands it to `parse` with each write. */
  write_callback_file<Type extends CType>(
    name: CString,
    type: Type,
    initial: Initial<Type>,
    parse: Parser<Ptr<Type>>,
  ): Owned<Type> {
    return this.own(name, type, initial, (data) => callbackOperations(data, undefined, parse));
  }

  /** Owns a value, with a callback for each direction. */
  read_write_callback_file<Type extends CType>(
    name: CString,
    type: Type,
    initial: Initial<Type>,
    print: Printer<Ptr<Type>>,
    parse: Parser<Ptr<Type>>,
  ): Owned<Type> {
    return this.own(name, type, initial, (data) => callbackOperations(data, print, parse));
  }

  /** Owns a value and a subdirectory, which `fill` fills with files for the value's parts. */
  readonly scope = exportSymbol(this.makeScope.bind(this)) as <Type extends CType>(
    name: CString,
    type: Type,
    initial: Initial<Type>,
    fill: (data: Ptr<Type>, dir: ScopedDir) => void,
  ) => Owned<Type>;

  private *makeScope(
    name: CString,
    type: CType,
    initial: unknown,
    fill: (data: never, dir: ScopedDir) => void,
  ): Blocking<Owned<CType>> {
    requireFunction(fill, "the last argument");
    const data = allocate(type, initial);
    const entry = add(name, this.entry, directory());
    const scope = new Owned(entry, this, data);
    yield* call(fill, data as never, new ScopedDir(entry));
    return scope;
  }

  private own<Type extends CType>(
    name: CString,
    type: Type,
    initial: Initial<Type>,
    operations: (data: Ptr<Type>) => file_operations,
  ): Owned<Type> {
    const data = allocate(type, initial);
    return new Owned(addFile(name, this.entry, data as Pointer, operations(data)), this, data);
  }

  private maker(operations: Operations, access: Access) {
    return <Type extends CType>(
      name: CString,
      type: Type,
      initial?: InitializerOf<Type>,
    ): Owned<Type> => this.own(name, type, initial, (data) => operations(data as Pointer, access));
  }
}
