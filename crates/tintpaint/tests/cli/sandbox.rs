//! A folder to run the binary in.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use crate::common::{decode, solid};

pub const BINARY: &str = env!("CARGO_BIN_EXE_tintpaint");

pub const GREY: [u8; 3] = [200; 3];
/// [`GREY`] after `--blacken 50%`.
pub const HALVED: [u8; 3] = [100; 3];

pub struct Sandbox {
    folder: tempfile::TempDir,
    /// Stands in for the user's state folder.
    pub state: tempfile::TempDir,
}

pub struct Run(pub Output);

impl Sandbox {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let sandbox =
            Self { folder: tempfile::tempdir().unwrap(), state: tempfile::tempdir().unwrap() };
        files.iter().for_each(|(name, bytes)| sandbox.write(name, bytes));
        sandbox
    }

    /// With a PNG of one `color` under each name.
    pub fn of_solid(color: [u8; 3], names: &[&str]) -> Self {
        let sandbox = Self::with(&[]);
        names.iter().for_each(|name| sandbox.write(name, &solid(color)));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, bytes: &[u8]) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: impl AsRef<Path>) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn pixel(&self, name: impl AsRef<Path>) -> [u8; 3] {
        decode(&self.read(name)).to_rgb8()[(0, 0)].0
    }

    /// The files below a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let root = self.path(folder);
        let files = walkdir::WalkDir::new(&root)
            .sort_by_file_name()
            .into_iter()
            .flatten()
            .filter(|entry| !entry.file_type().is_dir());
        files
            .map(|entry| {
                entry.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/")
            })
            .collect()
    }

    /// `line` is split at spaces; `~` stands for a space within an argument.
    pub fn command(&self, line: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(line.split(' ').map(|word| word.replace('~', " ")));
        command
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path());
        command.envs(["TMPDIR", "TMP"].map(|name| (name, self.folder.path())));
        command.envs(["XDG_STATE_HOME", "LOCALAPPDATA"].map(|name| (name, self.state.path())));
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.command(line).into()
    }

    pub fn pipe(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self
            .command(line)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        Run(child.wait_with_output().unwrap())
    }

    /// Runs after a line of shell, such as a `ulimit`.
    #[cfg(unix)]
    pub fn run_after(&self, shell: &str, line: &str) -> Run {
        let mut command = self.program("sh");
        command.arg("-c").arg(format!("{shell} && exec \"$0\" {line}")).arg(BINARY);
        command.into()
    }

    /// Checks that `line` is refused with `advice`, and that no file appears.
    #[track_caller]
    pub fn assert_usage_error(&self, line: &str, advice: &str) {
        let before = self.list("");
        self.run(line).exits(2).says(advice);
        assert_eq!(self.list(""), before, "{line}");
    }
}

impl From<Command> for Run {
    fn from(mut command: Command) -> Self {
        Self(command.output().unwrap())
    }
}

impl Run {
    pub fn stdout(&self) -> String {
        String::from_utf8_lossy(&self.0.stdout).into_owned()
    }

    pub fn stderr(&self) -> String {
        String::from_utf8_lossy(&self.0.stderr).into_owned()
    }

    pub fn json_lines(&self) -> Vec<serde_json::Value> {
        self.stdout().lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The outputs that `--json` lists with this status, sorted.
    pub fn outputs(&self, status: &str) -> Vec<String> {
        let lines = self.json_lines().into_iter().filter(|line| line["status"] == status);
        let mut paths =
            Vec::from_iter(lines.map(|line| line["output"].as_str().unwrap().replace('\\', "/")));
        paths.sort();
        paths
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.0.status.code(), Some(code), "{}", self.stderr());
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr().contains(words), "no {words:?} in: {}", self.stderr());
        self
    }
}
