//! From blocks to Huffman symbols, and from those to entropy-coded data (T.81, F.1.2 and G.1.2.2).

use libjpeg_turbo_rs::encode::huff_opt::gen_optimal_table;
use libjpeg_turbo_rs::encode::huffman_encode::build_huff_table;

use super::super::coefficients::set_bits;
use super::super::header::{Class, HuffmanSpec};
use super::dct::BlockView;

/// Each scan has up to a DC and an AC table for luma, and the same for chroma.
pub(super) const TABLES: [(Class, usize); 4] =
    [(Class::Dc, 0), (Class::Ac, 0), (Class::Dc, 1), (Class::Ac, 1)];
const SYMBOLS: usize = 256 * TABLES.len();
/// The AC symbol for sixteen zeros.
const ZRL: usize = 0xF0;

/// Where a table's symbols start among all of a scan's.
pub(super) const fn first_symbol(class: Class, number: usize) -> usize {
    256 * (2 * number + class as usize)
}

/// Takes the symbols of a scan, each with the bits that follow its code.
pub(super) trait Sink {
    /// Comes before each block's symbols.
    fn make_room(&mut self);

    fn put(&mut self, symbol: usize, bits: u32);

    /// A value is coded as its size, after `symbol`'s run. A negative one has its bits inverted.
    #[inline(always)]
    fn put_value(&mut self, symbol: usize, value: i32) {
        let size = 32 - value.unsigned_abs().leading_zeros();
        self.put(symbol + size as usize, (value + (value >> 31)) as u32 & ((1 << size) - 1));
    }

    /// The coefficients that have a bit in `nonzero`, in a band that starts at `first`.
    #[inline(always)]
    fn put_ac(&mut self, table: usize, block: BlockView<'_>, nonzero: u64, first: usize) {
        let mut next = first;
        for k in set_bits(nonzero) {
            let mut run = k - next;
            while run > 15 {
                self.put(table + ZRL, 0);
                run -= 16;
            }
            self.put_value(table + 16 * run, block.value(k).into());
            next = k + 1;
        }
    }

    /// Ends the band in `count` blocks, from 1 to 32767.
    #[inline(always)]
    fn put_eob_run(&mut self, table: usize, count: u32) {
        self.put(table + 16 * count.ilog2() as usize, count - (1 << count.ilog2()));
    }
}

/// Symbols that wait for their tables, each above its sixteen or fewer bits.
#[derive(Default)]
pub(super) struct Symbols {
    slots: Vec<u32>,
    len: usize,
}

/// Symbols, and how often each occurs.
pub(super) struct Counted {
    pub(super) symbols: Vec<u32>,
    pub(super) counts: Counts,
}

impl Symbols {
    pub(super) fn finish(self) -> Counted {
        let symbols = self.slots[..self.len].to_vec();
        Counted { counts: Counts::of(&symbols), symbols }
    }
}

impl Sink for Symbols {
    #[inline(always)]
    fn make_room(&mut self) {
        // One for each coefficient, and one for an end of band on each side.
        if self.slots.len() < self.len + 66 {
            self.slots = grown(std::mem::take(&mut self.slots));
        }
    }

    #[inline(always)]
    fn put(&mut self, symbol: usize, bits: u32) {
        self.slots[self.len] = (symbol as u32) << 16 | bits;
        self.len += 1;
    }
}

/// By value, so that the sink that owns it can stay in registers.
#[cold]
fn grown<T: Clone + Default>(mut slots: Vec<T>) -> Vec<T> {
    slots.resize((2 * slots.len()).max(4096), T::default());
    slots
}

/// How often each symbol of a scan occurs.
pub(super) struct Counts(Box<[u32; SYMBOLS]>);

impl Counts {
    pub(super) fn of(symbols: &[u32]) -> Self {
        let mut counts = Box::new([0; SYMBOLS]);
        symbols.iter().for_each(|symbol| counts[(symbol >> 16) as usize % SYMBOLS] += 1);
        Self(counts)
    }

    pub(super) fn add(&mut self, others: &Self) {
        for (sum, &more) in self.0.iter_mut().zip(others.0.iter()) {
            *sum = sum.saturating_add(more);
        }
    }

    /// The best of each of [`TABLES`] that has any symbol (K.2).
    pub(super) fn optimal_tables(&self) -> [Option<HuffmanSpec>; 4] {
        // The library takes a sum of 10^9 for infinity.
        const MAX_TOTAL: u64 = 1 << 29;
        TABLES.map(|(class, number)| {
            let own = &self.0[first_symbol(class, number)..][..256];
            let total: u64 = own.iter().copied().map(u64::from).sum();
            (total > 0).then(|| {
                let divisor = total.div_ceil(MAX_TOTAL) as u32;
                let scaled = |at: usize| own.get(at).map_or(0, |count| count.div_ceil(divisor));
                let (counts, symbols) = gen_optimal_table(&std::array::from_fn(scaled));
                HuffmanSpec { counts, symbols }
            })
        })
    }
}

/// For each symbol, its code with room for the bits that follow, and the length of both.
pub(super) struct Codes(Box<[(u32, u32); SYMBOLS]>);

impl Codes {
    pub(super) fn new(specs: &[Option<HuffmanSpec>; 4]) -> Self {
        let mut codes = Box::new([(0, 0); SYMBOLS]);
        for (spec, (class, number)) in specs.iter().zip(TABLES) {
            let Some(spec) = spec else { continue };
            let table = build_huff_table(&spec.counts, &spec.symbols);
            for symbol in spec.symbols.iter().map(|&symbol| usize::from(symbol)) {
                // An end of band has no value, but so many bits of its count as its run says.
                let (run, size) = (symbol / 16, symbol % 16);
                let bits = if size == 0 && symbol != ZRL { run } else { size } as u32;
                let code = u32::from(table.ehufco[symbol]);
                let len = u32::from(table.ehufsi[symbol]);
                codes[first_symbol(class, number) + symbol] = (code << bits, len + bits);
            }
        }
        Self(codes)
    }
}

/// Packs codes into bytes.
pub(super) struct Writer<'a> {
    codes: &'a [(u32, u32); SYMBOLS],
    /// Not yet stuffed. The first `len` are whole.
    bytes: Vec<u8>,
    len: usize,
    /// Its low `count` bits are the start of the next byte.
    pending: u64,
    count: u32,
}

impl<'a> Writer<'a> {
    pub(super) fn new(codes: &'a Codes) -> Self {
        Self { codes: &codes.0, bytes: Vec::new(), len: 0, pending: 0, count: 0 }
    }

    /// Stores a whole word each time, which spares a branch on how many bytes are ready.
    #[inline(always)]
    fn put_bits(&mut self, bits: u32, count: u32) {
        self.pending = self.pending << count | u64::from(bits);
        self.count += count;
        let word = self.pending.wrapping_shl(self.count.wrapping_neg());
        self.bytes[self.len..self.len + 8].copy_from_slice(&word.to_be_bytes());
        self.len += self.count as usize / 8;
        self.count %= 8;
    }

    #[inline(always)]
    pub(super) fn put_all(&mut self, symbols: &[u32]) {
        for block in symbols.chunks(64) {
            self.make_room();
            block.iter().for_each(|symbol| self.put((symbol >> 16) as usize, symbol & 0xFFFF));
        }
    }

    /// Pads with ones, and puts a zero after each 0xFF so that it is no marker (B.1.1.5).
    #[inline(always)]
    pub(super) fn finish(mut self) -> Vec<u8> {
        self.make_room();
        self.put_bits(0x7F, 7);
        stuffed(&self.bytes[..self.len])
    }
}

fn stuffed(bytes: &[u8]) -> Vec<u8> {
    let (mut stuffed, mut start) = (Vec::with_capacity(bytes.len() + bytes.len() / 32 + 2), 0);
    for at in memchr::memchr_iter(0xFF, bytes) {
        stuffed.extend_from_slice(&bytes[start..=at]);
        stuffed.push(0);
        start = at + 1;
    }
    stuffed.extend_from_slice(&bytes[start..]);
    stuffed
}

impl Sink for Writer<'_> {
    #[inline(always)]
    fn make_room(&mut self) {
        // A block has up to 65 symbols of under four bytes, and a word is stored at the end.
        if self.bytes.len() < self.len + 65 * 4 + 8 {
            self.bytes = grown(std::mem::take(&mut self.bytes));
        }
    }

    #[inline(always)]
    fn put(&mut self, symbol: usize, bits: u32) {
        let (code, len) = self.codes[symbol % SYMBOLS];
        self.put_bits(code | bits, len);
    }
}
