# make                          Builds the libraries.
# make install PREFIX=~/.local  Installs them, with the header and tintpaint.pc. DESTDIR stages that.
#
# CARGO_FLAGS go to cargo, such as --no-default-features --features tintpaint/png for fewer codecs.

PREFIX ?= /usr/local
# Not every shell expands a tilde after an equals sign.
override PREFIX := $(patsubst ~/%,$(HOME)/%,$(PREFIX))
LIBDIR ?= $(PREFIX)/lib
PROFILE ?= release
CARGO_FLAGS ?= --locked
BUILD ?= build

.PHONY: all install
all:
	mkdir -p "$(BUILD)/lib"
	cargo build --profile $(PROFILE) $(CARGO_FLAGS) --message-format json-render-diagnostics >"$(BUILD)/made.json"
	sed -n '/"cdylib","staticlib"/s/.*"filenames":\["\([^]]*\)"\].*/\1/p' "$(BUILD)/made.json" | \
	    awk -F '","' '{ for (i = 1; i <= NF; i++) print $$i }' | \
	    while read -r library; do cp "$$library" "$(BUILD)/lib" || exit; done
	@# A program that links statically needs the system libraries that any Rust library does.
	rustc --crate-type staticlib --print native-static-libs="$(BUILD)/system.txt" -o "$(BUILD)/empty.a" - </dev/null 2>/dev/null
	sed -e "s/@VERSION@/$$(cargo pkgid | sed 's/.*[#@]//')/" \
	    -e "s/@SYSTEM_LIBRARIES@/$$(sed 's/-lgcc_s //' "$(BUILD)/system.txt")/" tintpaint.pc.in >"$(BUILD)/tintpaint.pc"

# Under sudo, which seldom has cargo, it installs what `make` has built.
install: $(if $(and $(SUDO_USER),$(wildcard $(BUILD)/tintpaint.pc)),,all)
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(PREFIX)/share/doc/tintpaint"
	install -m 644 include/tintpaint.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 LICENSE-APACHE LICENSE-MIT "$(DESTDIR)$(PREFIX)/share/doc/tintpaint"
	install "$(BUILD)"/lib/* "$(DESTDIR)$(LIBDIR)"
	{ printf 'prefix=%s\nlibdir=%s\n' "$(PREFIX)" "$(LIBDIR)" | sed 's/ /\\ /g'; cat "$(BUILD)/tintpaint.pc"; } \
	    >"$(DESTDIR)$(LIBDIR)/pkgconfig/tintpaint.pc"
