//! Making sure of memory before it is asked for, since an ordinary allocation aborts if it fails.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use memmap2::MmapMut;

use crate::{Error, Result, error};

/// Always left free, for messages, the stack, and what [`make_room`] lets through.
const SPARE_BYTES: usize = 4 << 20;

/// What all live [`Headroom`]s add up to.
static PROMISED: AtomicUsize = AtomicUsize::new(0);

/// Room for a codec's own allocations, which would abort the process if they failed.
///
/// It was there when this was made, and other jobs leave it free until this is dropped.
#[must_use]
pub struct Headroom(usize);

impl Headroom {
    pub fn new(bytes: usize) -> Result<Self> {
        // WebAssembly cannot ask ahead.
        if cfg!(target_family = "wasm") {
            return Ok(Self(0));
        }
        let caps = caps();
        let require = |promised: usize| {
            let fits = is_free(bytes, promised.saturating_add(SPARE_BYTES), caps);
            if fits { Ok(()) } else { Err(error::out_of_memory(bytes.max(SPARE_BYTES))) }
        };
        // A hopeless request must not be promised even for a moment, or other jobs would fail by it.
        require(PROMISED.load(Ordering::SeqCst))?;
        let (promised, room) = (PROMISED.fetch_add(bytes, Ordering::SeqCst), Self(bytes));
        // Under a cap, another job may have taken that room meanwhile.
        if caps != [None; 2] {
            require(promised)?;
        }
        Ok(room)
    }

    /// For work that seldom needs more than the `usual` bytes. With no cap, making sure of the `worst`
    /// would only turn away files that fit.
    pub fn up_to(usual: usize, worst: usize) -> Result<Self> {
        Self::new(if is_capped() { worst } else { usual })
    }
}

impl Drop for Headroom {
    fn drop(&mut self) {
        PROMISED.fetch_sub(self.0, Ordering::SeqCst);
    }
}

/// Room for `bytes` that are about to be allocated. Small amounts are only added up until they matter.
pub fn make_room(bytes: usize) -> Result<Option<Headroom>> {
    /// A thread's own room is several times this.
    const UNCHECKED_BYTES: usize = 256 << 10;
    /// Even an empty buffer has a record and a place in some list.
    const OVERHEAD: usize = 256;
    thread_local!(static UNCHECKED: Cell<usize> = const { Cell::new(0) });
    if cfg!(target_family = "wasm") {
        return Ok(None);
    }
    let sum = UNCHECKED.take().saturating_add(bytes).saturating_add(OVERHEAD);
    if sum >= UNCHECKED_BYTES {
        return Headroom::new(bytes).map(Some);
    }
    UNCHECKED.set(sum);
    Ok(None)
}

/// Makes sure that `list` can take `more` items, where a file decides how many it gets.
pub fn try_grow<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    if list.capacity() - list.len() >= more {
        return Ok(());
    }
    let bytes = (list.len() + more).max(2 * list.capacity()).saturating_mul(size_of::<T>());
    let _room = make_room(bytes)?;
    list.try_reserve(more).map_err(|_| error::out_of_memory(bytes))
}

pub(crate) fn try_push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    try_grow(list, 1).map(|()| list.push(item))
}

/// Whether `bytes` can be had, and still leave the `reserved` ones.
fn is_free(bytes: usize, reserved: usize, caps: Caps) -> bool {
    /// With no cap, less than this is not worth a call to the system.
    const WORTH_TRYING: usize = 16 << 20;
    let needed = bytes.saturating_add(reserved);
    match room_under(caps) {
        // A trial would take the room for a moment, and another thread could abort for want of it.
        Some(room) => needed <= room && (bytes < WORTH_TRYING || fits_in_ram(needed)),
        None => bytes < WORTH_TRYING || fits_in_ram(needed) && MmapMut::map_anon(needed).is_ok(),
    }
}

/// Whether the process has a limit on its memory, as from `ulimit -v` or `ulimit -d`.
pub fn is_capped() -> bool {
    caps() != [None; 2]
}

/// The limits on the address space and on the data, in bytes.
type Caps = [Option<u64>; 2];

#[cfg(target_os = "linux")]
fn caps() -> Caps {
    use std::time::{Duration, Instant};

    use rustix::process::{Resource, getrlimit};
    /// A program may set a cap at any time, but asking at every stage costs an icon 3% of its time.
    const ANSWER_LIFETIME: Duration = Duration::from_millis(1);
    thread_local!(static ANSWER: Cell<Option<(Instant, Caps)>> = const { Cell::new(None) });
    let recent = ANSWER.get().filter(|(asked, _)| asked.elapsed() < ANSWER_LIFETIME);
    let (asked, caps) = recent.unwrap_or_else(|| {
        (Instant::now(), [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current))
    });
    ANSWER.set(Some((asked, caps)));
    caps
}

#[cfg(not(target_os = "linux"))]
const fn caps() -> Caps {
    [None; 2]
}

/// What the tighter cap leaves. `None` if there is no cap, or no way to tell.
fn room_under(caps: Caps) -> Option<usize> {
    let rooms = caps.into_iter().zip(["VmSize:", "VmData:"]).filter_map(|(cap, name)| {
        let cap = usize::try_from(cap?).ok()?;
        Some(cap.saturating_sub(field("/proc/self/status", name)?.saturating_mul(1024)))
    });
    rooms.min()
}

/// The number after `name` at the start of a line.
fn field(path: &str, name: &str) -> Option<usize> {
    let text = std::fs::read_to_string(path).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok())
}

/// Linux grants mappings that it cannot back, and kills the process when they are used.
#[cfg(target_os = "linux")]
fn fits_in_ram(bytes: usize) -> bool {
    const WORTH_ASKING: usize = 128 << 20;
    let machine = || {
        let mut system = sysinfo::System::new();
        system.refresh_memory();
        let free = system.available_memory() + system.free_swap();
        usize::try_from(free).ok().filter(|_| system.total_memory() > 0)
    };
    // sysinfo reads only the topmost cgroup, and the limit may be on the process's own.
    let container = || {
        // Only version 2 of cgroups is read, whose one line starts with `0::`.
        let groups = std::fs::read_to_string("/proc/self/cgroup").ok()?;
        let group =
            format!("/sys/fs/cgroup{}", groups.lines().find_map(|line| line.strip_prefix("0::"))?);
        let limit = field(&format!("{group}/memory.max"), "")?;
        Some(limit.saturating_sub(field(&format!("{group}/memory.stat"), "anon ")?))
    };
    bytes < WORTH_ASKING || [machine(), container()].into_iter().flatten().all(|free| bytes <= free)
}

/// Other systems refuse a mapping themselves.
#[cfg(not(target_os = "linux"))]
const fn fits_in_ram(_bytes: usize) -> bool {
    true
}
