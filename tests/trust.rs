//! Nobody but the user can make gramd load code or answer.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use crate::support::{Fixture, Home};

fn chmod(path: &Path, mode: u32) {
    fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
}

#[test]
fn folders_that_others_can_write_to_are_refused() {
    for (name, mode) in [("plugins", 0o777), ("plugins", 0o770), ("cache", 0o777), ("run", 0o1777)]
    {
        let home = Home::cold();
        let folder = home.root().join(name);
        fs::create_dir(&folder).unwrap();
        chmod(&folder, mode);
        let refusal = format!("refusing {}", folder.display());
        home.check("The file is open.", &[]).expect(2).says(&refusal).says("chmod go-w");
        if name != "run" {
            home.check("The file is open.", &["--no-daemon"]).expect(2).says(&refusal);
        }
    }
}

#[test]
fn a_home_in_which_others_can_swap_folders_is_refused() {
    let home = Home::cold();
    chmod(home.root(), 0o777);
    home.check("The file is open.", &[]).expect(2).says("refusing");
}

#[test]
fn a_plugin_folder_opened_under_a_running_daemon_is_refused_until_it_is_closed() {
    let home = Home::new();
    let library = Fixture::named("mine").drop_into(&home);
    home.start();
    chmod(library.parent().unwrap(), 0o777);
    home.check("Take the zorp one.", &[]).expect(2).says("refusing");
    chmod(library.parent().unwrap(), 0o700);
    home.assert_fixes("Take the zorp one.", "Take the first one.");
}

#[test]
fn a_library_that_others_can_write_to_is_refused() {
    let home = Home::new();
    let library = Fixture::named("mine").drop_into(&home);
    chmod(library.parent().unwrap(), 0o755);
    chmod(&library, 0o666);
    let run = home.check("Take the zorp one.", &[]).expect(2).says("other users can write");
    assert!(!run.stdout.contains("\"mine\""));
}

#[test]
fn a_project_can_name_installed_plugins_and_load_none_of_its_own() {
    let home = Home::new();
    Fixture::named("mine").replacing("blick", "second").drop_into(&home);
    let library = fs::read(Fixture::named("theirs").build(&home)).unwrap();
    for place in ["theirs.so", "plugins/theirs.so", ".gramd/plugins/theirs.so"] {
        home.write(place, &library);
    }
    let absolute = home.project().join("theirs.so").display().to_string();
    for name in ["theirs", "./theirs.so", "../../project/theirs", &absolute] {
        home.write("gramd.toml", format!("use-plugins = [{name:?}]\n"));
        let run = home.check("Take the zorp one.", &[]).expect(2);
        assert_eq!(run.stdout, "");
    }
    home.write("gramd.toml", "use-plugins = [\"mine\"]\n");
    home.assert_fixes("Take the zorp or blick one.", "Take the zorp or second one.");
}

/// These need a second user, which only root can be.
#[cfg(target_os = "linux")]
mod second_user {
    use std::os::unix::net::UnixListener;

    use serde_json::json;

    use super::*;
    use crate::support::Wire;

    const NOBODY: u32 = 65534;

    /// Does the work on a thread that is another user's. `None` if this process may not.
    fn as_nobody<T: Send>(work: impl FnOnce() -> T + Send) -> Option<T> {
        let thread = || {
            #[allow(unsafe_code)]
            // SAFETY: the raw system call changes this thread alone, which ends with the work.
            let changed = unsafe { libc::syscall(libc::SYS_setresuid, -1, NOBODY, -1) } == 0;
            changed.then(work)
        };
        let is_root = gramd_config::paths::user_id() == 0;
        let outcome =
            is_root.then(|| std::thread::scope(|scope| scope.spawn(thread).join().unwrap()));
        outcome.flatten().or_else(|| {
            eprintln!("skipped: cannot act as a second user");
            None
        })
    }

    /// Opens the way to the socket, so that only the check of the peer is left.
    fn expose(home: &Home, socket: &str) {
        let sandbox = home.root().parent().unwrap();
        let way = Path::new(socket).ancestors().skip(1).take_while(|it| it.starts_with(sandbox));
        way.for_each(|folder| chmod(folder, 0o755));
    }

    #[test]
    fn the_daemon_refuses_another_users_client() {
        let home = Home::new();
        let socket = home.start()["socket"].as_str().unwrap().to_owned();
        expose(&home, &socket);
        chmod(Path::new(&socket), 0o777);
        let Some(mut wire) = as_nobody(|| Wire::at(&socket)) else { return };
        wire.send("stop", json!({}));
        assert_eq!(wire.receive()["error"]["code"], 5);
        assert!(home.pid().is_some());
    }

    #[test]
    fn a_client_refuses_another_users_daemon() {
        let home = Home::new();
        let socket = home.start()["socket"].as_str().unwrap().to_owned();
        home.run(&["daemon", "stop"]).expect(0);
        expose(&home, &socket);
        chmod(&home.root().join("run"), 0o777);
        let Some(_listener) = as_nobody(|| UnixListener::bind(&socket).unwrap()) else { return };
        chmod(&home.root().join("run"), 0o700);
        home.check("The file is open.", &[]).expect(2).says("another user is listening");

        std::os::unix::fs::chown(home.root().join("run"), Some(NOBODY), None).unwrap();
        home.check("The file is open.", &[]).expect(2).says("belongs to another user");
    }
}
