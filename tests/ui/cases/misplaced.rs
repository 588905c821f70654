use ooo_runtime::language;

language!("a*");

fn main() {
    let _ = language! { struct Named = "a*"; };
}
