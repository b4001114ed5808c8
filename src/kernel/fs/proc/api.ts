import "./system.ts";

export { proc_ops } from "./entry.ts";
export {
  DEFINE_PROC_SHOW_ATTRIBUTE,
  pde_data,
  proc_create,
  proc_create_data,
  proc_create_seq,
  proc_create_seq_data,
  proc_create_seq_private,
  proc_create_single,
  proc_create_single_data,
  proc_dir_entry,
  proc_get_parent_data,
  proc_mkdir,
  proc_mkdir_data,
  proc_mkdir_mode,
  proc_remove,
  proc_set_size,
  proc_set_user,
  proc_symlink,
  remove_proc_entry,
  remove_proc_subtree,
} from "./tree.ts";
