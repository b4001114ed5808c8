export {
  create_proc_entry,
  create_proc_read_entry,
  type OldProcEntry as proc_dir_entry,
  proc_create_fops,
  type read_proc_t,
  type write_proc_t,
} from "./read-proc.ts";
export { pde_data as PDE_DATA } from "./tree.ts";
