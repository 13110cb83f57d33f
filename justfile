python := ".venv/bin/python"
binary := "target/release/tintpaint"

# List the recipes
default:
    @just --list

# The release binary
build:
    cargo build --locked --release

# The Rust tests; with TINTPAINT_CORPUS set, the corpus tests too
test:
    cargo test -- {{ if env("TINTPAINT_CORPUS", "") == "" { "" } else { "--include-ignored" } }}

# A virtual environment with the Python tools and the peers
venv:
    test -d .venv || python3 -m venv .venv
    .venv/bin/pip install --quiet --disable-pip-version-check -r tools/requirements.txt

# Install the Python package into it
python-package profile="release": venv
    VIRTUAL_ENV=.venv .venv/bin/maturin develop --quiet --locked --profile {{ profile }} -m crates/tintpaint-py/Cargo.toml

# The Python tests
test-python: (python-package "dev")
    tools/need imagemagick libimage-exiftool-perl libtiff-tools pngcheck webp
    {{ python }} -m pytest -q crates/tintpaint-py/tests

# Formatting, lints, types and documentation
lint: venv
    for folder in . benches/rust-peers fuzz; do cargo fmt --manifest-path $folder/Cargo.toml --all --check || exit; done
    cargo clippy --locked --workspace --all-targets -- -D warnings
    cargo clippy --locked -p tintpaint --no-default-features -- -D warnings
    for folder in benches/rust-peers fuzz; do cargo clippy --locked --manifest-path $folder/Cargo.toml --target-dir target -- -D warnings || exit; done
    RUSTDOCFLAGS="-D warnings" cargo doc --locked --workspace --no-deps
    .venv/bin/ruff format --check .
    .venv/bin/ruff check .
    .venv/bin/mypy

# Scalar against each back end on this CPU
bench *arguments: build
    {{ binary }} bench {{ arguments }}

# The criterion benches whose names match, such as tint/rgb8; all of them take half an hour
criterion pattern="":
    cargo bench --locked -p tintpaint-benches -- '{{ pattern }}'

# Race the peers on a folder of photos, or on generated ones, and rewrite docs/benchmarks.md
[positional-arguments]
compare *arguments: build python-package
    tools/need ffmpeg imagemagick time
    cargo build --locked --release --manifest-path benches/rust-peers/Cargo.toml
    PYTHONPATH=benches {{ python }} -m compare "$@"

# Remake the generated fixtures and the pictures of the README and the docs
pictures: build venv
    tools/need ffmpeg
    {{ python }} tools/fixtures.py
    {{ python }} tools/pictures.py {{ binary }}

# The binary on emulated CPUs with only SSE2, SSE4.2 and AVX2
old-x86 profile="release":
    cargo build --locked --profile {{ profile }}
    tools/old-x86 target/{{ replace(profile, "dev", "debug") }}/tintpaint

# The kernel tests on emulated ARM
arm *arguments="--skip every_color":
    tools/arm {{ arguments }}

# The kernel tests that reach every unsafe block of the AVX2 back end, under valgrind
valgrind:
    tools/need valgrind
    cargo test --locked --config 'target."cfg(all())".runner="valgrind --quiet --error-exitcode=1"' \
        -p tintpaint-simd --test kernels -- geometry same_bytes conversions::planes cases

# Fuzz one of containers, jpeg_bands, metadata, lists, names and views; further folders seed it
fuzz target seconds="180" *seeds="fixtures":
    command -v cargo-fuzz || cargo install --locked cargo-fuzz
    mkdir -p fuzz/corpus/{{ target }}
    cargo fuzz run --sanitizer none {{ target }} fuzz/corpus/{{ target }} {{ seeds }} -- \
        -max_total_time={{ seconds }} -max_len=8192 -timeout=10

# Install from git, from the packaged crates and with pip, and run each outside the checkout
packages:
    tools/packages
