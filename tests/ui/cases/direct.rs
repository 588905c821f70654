ooo_runtime::__private::language! { struct Direct = "a"; }

fn main() {}
