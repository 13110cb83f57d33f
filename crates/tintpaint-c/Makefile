# make                          Builds the libraries.
# make install PREFIX=~/.local  Installs them, with the header and tintpaint.pc. DESTDIR stages that.
#
# CARGO_FLAGS go to cargo, such as --no-default-features --features tintpaint/png for fewer codecs.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
PROFILE ?= release
CARGO_FLAGS ?= --locked
BUILD ?= build

compile = cargo rustc --lib --profile $(PROFILE) $(CARGO_FLAGS)
# A program that links statically needs these too, and only the compiler knows them.
list_system_libraries = -- --print native-static-libs

.PHONY: all install
all:
	$(compile) $(list_system_libraries)
	mkdir -p "$(BUILD)/lib"
	@# Asked again, cargo repeats what it made and what the compiler said.
	$(compile) --quiet --message-format json $(list_system_libraries) >"$(BUILD)/said.json"
	grep '"cdylib","staticlib"' "$(BUILD)/said.json" | sed -n 's/.*"filenames":\["\([^]]*\)"\].*/\1/p' | \
	    awk -F '","' '{ for (i = 1; i <= NF; i++) print $$i }' | \
	    while read -r library; do cp "$$library" "$(BUILD)/lib" || exit; done
	version=$$(cargo pkgid | sed 's/.*[#@]//') && \
	libraries=$$(sed -n 's/.*"message":"native-static-libs: \([^"]*\)".*/\1/p' "$(BUILD)/said.json" | sed 's/-lgcc_s //') && \
	sed -e "s/@VERSION@/$$version/" -e "s/@SYSTEM_LIBRARIES@/$$libraries/" tintpaint.pc.in >"$(BUILD)/tintpaint.pc"

# It runs no cargo after `make`, so it works under sudo.
install: $(if $(wildcard $(BUILD)/tintpaint.pc),$(filter all,$(MAKECMDGOALS)),all)
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(PREFIX)/share/doc/tintpaint"
	install -m 644 include/tintpaint.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 LICENSE-APACHE LICENSE-MIT "$(DESTDIR)$(PREFIX)/share/doc/tintpaint"
	install "$(BUILD)"/lib/* "$(DESTDIR)$(LIBDIR)"
	{ printf 'prefix=%s\nlibdir=%s\n' "$(PREFIX)" "$(LIBDIR)" | sed 's/ /\\ /g'; cat "$(BUILD)/tintpaint.pc"; } \
	    >"$(DESTDIR)$(LIBDIR)/pkgconfig/tintpaint.pc"
