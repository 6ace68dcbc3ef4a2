//! Embeds every methods/*.yaml, so that adding a method means adding a file.

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=methods");
    let mut ids = Vec::new();
    for file in fs::read_dir("methods")? {
        ids.extend(file?.file_name().to_string_lossy().strip_suffix(".yaml").map(str::to_owned));
    }
    ids.sort_by_key(|id| id.to_lowercase());
    let mut list = String::from("&[\n");
    for id in ids {
        let path = format!("/methods/{id}.yaml");
        writeln!(list, "({id:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("methods.rs"), list + "]")?)
}
