//! Registering the kernel.

use std::io::Write;
use std::path::PathBuf;
use std::process::Command;

use serde_json::json;

use crate::formats::disk;
use crate::syntax::{Diagnostic, Result};

/// Where the kernel is registered.
pub enum Place {
    User,
    /// The environment of the `python3` on the PATH.
    Python,
    Prefix(PathBuf),
}

fn failed(error: &dyn std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot install the kernel: {error}"))
}

pub fn install(place: Place) -> Result<()> {
    let data = match place {
        Place::User => {
            jupyter_data().ok_or_else(|| failed(&"there is no home folder; set JUPYTER_DATA_DIR"))?
        }
        Place::Python => python_prefix()?.join("share/jupyter"),
        Place::Prefix(prefix) => prefix.join("share/jupyter"),
    };
    let folder = data.join("kernels").join("adjsh");
    let binary = std::env::current_exe().map_err(|error| failed(&error))?;
    let binary = binary.to_str().ok_or_else(|| failed(&"the path of adjsh is not Unicode"))?;
    let specification = json!({
        "argv": [binary, "--kernel", "{connection_file}"],
        "display_name": "adjsh",
        "language": "adjsh",
        // Unlike a signal, a message also works on Windows.
        "interrupt_mode": "message",
    });
    std::fs::create_dir_all(&folder).map_err(|error| failed(&format!("{}: {error}", folder.display())))?;
    disk::replace(&folder.join("kernel.json"), &format!("{specification:#}\n"))
        .map_err(|error| failed(&error.message()))?;
    // The kernel is installed, whether or not anyone reads this.
    let _ = writeln!(std::io::stdout(), "Installed the Jupyter kernel in {}", folder.display());
    Ok(())
}

fn python_prefix() -> Result<PathBuf> {
    for python in ["python3", "python"] {
        if let Ok(output) = Command::new(python).args(["-c", "import sys; print(sys.prefix)"]).output()
            && output.status.success()
            && let Ok(prefix) = String::from_utf8(output.stdout)
        {
            return Ok(prefix.trim_end_matches(['\r', '\n']).into());
        }
    }
    Err(failed(&"no Python is on the PATH")
        .with_help("activate the environment, or name it with --prefix".to_owned()))
}

fn jupyter_data() -> Option<PathBuf> {
    if let Some(chosen) = std::env::var_os("JUPYTER_DATA_DIR").filter(|folder| !folder.is_empty()) {
        return Some(chosen.into());
    }
    if cfg!(target_os = "macos") {
        return Some(dirs::home_dir()?.join("Library/Jupyter"));
    }
    Some(dirs::data_dir()?.join("jupyter"))
}
