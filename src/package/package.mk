# The libraries, the man page, installing and packaging. The Makefile includes this.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/.*TABG_VERSION "\(.*\)"/\1/p' include/tabg.h)
SONAME := libtabg.so.$(firstword $(subst ., ,$(VERSION)))
SHARED := libtabg.so.$(VERSION)

# No function of tabg.h reaches the batches.
LIBRARY_OBJECTS := $(call objects,$(filter-out src/batch/%,$(LIB_SOURCES)))
# A program that holds libtabg.a cannot know where the module is, so it holds that too.
STATIC_LIBS := -Wl,-u,tabg_xml_glue -ltabg-xml $(MODULE_LIBS) -lz3 $(filter-out %.a,$(LIBS))
# The program loads Z3 on demand. The shared library names it, so that the package depends on it, and
# because a host under AddressSanitizer cannot throw from a C++ runtime that was loaded late.
NEEDS_Z3 := -Wl,--push-state,--no-as-needed -lz3 -Wl,--pop-state
# Where the installed program looks for the module.
MODULE_FOLDER = $(BINDIR)/../lib/tabg

.PHONY: library manual install uninstall dist deb

library: $(BUILD)/libtabg.a $(BUILD)/libtabg-xml.a $(BUILD)/$(SHARED)
manual: $(BUILD)/tabg.1

$(BUILD)/$(SHARED): $(LIBRARY_OBJECTS) src/package/libtabg.map | $(BUILD)/$(MODULE)
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(SONAME),--no-undefined \
		-Wl,--version-script,src/package/libtabg.map $(LIBRARY_OBJECTS) $(NEEDS_Z3) $(LIBS) -o $@
	@ln -sf $(SHARED) $(BUILD)/$(SONAME)
	@ln -sf $(SONAME) $(BUILD)/libtabg.so

# One object whose internal names are local, so that they cannot clash with the host's. It holds the
# archives of LIBS, for which a host's own list of libraries has no place.
$(BUILD)/libtabg.a: $(LIBRARY_OBJECTS)
	@$(CC) -r -nostdlib $^ $(filter %.a,$(LIBS)) -o $(BUILD)/libtabg.o
	@$(OBJCOPY) --wildcard --keep-global-symbol='tabg_*' $(BUILD)/libtabg.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/libtabg.o

$(BUILD)/libtabg-xml.a: $(call objects,$(MODULE_SOURCES))
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/tabg.1: $(BUILD)/tabg src/package/make-man src/package/tabg.1.in
	@src/package/make-man $(BUILD)/tabg $(VERSION) >$@

install: all ## install under PREFIX (/usr/local), within DESTDIR
	@install -D -m 755 $(BUILD)/tabg '$(DESTDIR)$(BINDIR)/tabg'
	@install -D -m 644 include/tabg.h '$(DESTDIR)$(INCLUDEDIR)/tabg.h'
	@install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' $(BUILD)/libtabg.a $(BUILD)/libtabg-xml.a $(BUILD)/$(SHARED)
	@install -D -m 644 -t '$(DESTDIR)$(LIBDIR)/tabg' $(BUILD)/$(MODULE)
	@[ '$(DESTDIR)$(MODULE_FOLDER)' -ef '$(DESTDIR)$(LIBDIR)/tabg' ] || { mkdir -p '$(DESTDIR)$(MODULE_FOLDER)' && \
		ln -sfr '$(DESTDIR)$(LIBDIR)/tabg/$(MODULE)' '$(DESTDIR)$(MODULE_FOLDER)'; }
	@ln -sf $(SHARED) '$(DESTDIR)$(LIBDIR)/$(SONAME)'
	@ln -sf $(SONAME) '$(DESTDIR)$(LIBDIR)/libtabg.so'
	@printf '%s\n' 'includedir=$(INCLUDEDIR)' 'libdir=$(LIBDIR)' | cat - src/package/tabg.pc.in | \
		sed 's/@VERSION@/$(VERSION)/; s/@LIBS@/$(STATIC_LIBS)/; 1,2s/ /\\ /g' | \
		install -D -m 644 /dev/stdin '$(DESTDIR)$(LIBDIR)/pkgconfig/tabg.pc'
	@install -D -m 644 $(BUILD)/tabg.1 '$(DESTDIR)$(DATADIR)/man/man1/tabg.1'
	@install -D -m 644 src/package/completion.bash '$(DESTDIR)$(DATADIR)/bash-completion/completions/tabg'
	@find instances -type f -exec install -D -m 644 {} '$(DESTDIR)$(DATADIR)/tabg/{}' ';'
	@find README.md docs -type f -exec install -D -m 644 {} '$(DESTDIR)$(DATADIR)/doc/tabg/{}' ';'
	@$(refresh_linker)
	@echo 'installed tabg $(VERSION) in $(DESTDIR)$(PREFIX)'

uninstall: ## remove what `install` put there
	@rm -f '$(DESTDIR)$(BINDIR)/tabg' '$(DESTDIR)$(INCLUDEDIR)/tabg.h' '$(DESTDIR)$(MODULE_FOLDER)/$(MODULE)' \
		$(foreach file,libtabg.a libtabg-xml.a tabg/$(MODULE) libtabg.so $(SONAME) $(SHARED) pkgconfig/tabg.pc,'$(DESTDIR)$(LIBDIR)/$(file)') \
		$(foreach file,man/man1/tabg.1 bash-completion/completions/tabg,'$(DESTDIR)$(DATADIR)/$(file)')
	@find instances -type f -exec rm -f '$(DESTDIR)$(DATADIR)/tabg/{}' ';'
	@find README.md docs -type f -exec rm -f '$(DESTDIR)$(DATADIR)/doc/tabg/{}' ';'
	@for folder in '$(DESTDIR)$(DATADIR)/tabg' '$(DESTDIR)$(DATADIR)/doc/tabg' \
		'$(DESTDIR)$(LIBDIR)/tabg' '$(DESTDIR)$(MODULE_FOLDER)'; do \
		[ ! -d "$$folder" ] || find "$$folder" -type d -empty -delete; done
	@$(refresh_linker)

# The dynamic linker finds a library in the system's folders only through its cache.
refresh_linker = $(if $(filter /usr/%,$(DESTDIR)$(LIBDIR)),/sbin/ldconfig || :)

dist: ## make the source tarball in build/
	@mkdir -p $(BUILD)
	@tar -czf $(BUILD)/tabg-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
		--transform 's,^,tabg-$(VERSION)/,S' \
		Makefile README.md include src z3glue tests instances docs .ci .clang-format .clang-tidy .gitignore
	@echo $(BUILD)/tabg-$(VERSION).tar.gz

deb: all ## make a Debian package in build/
	@rm -rf $(BUILD)/deb
	@umask 022 && $(MAKE) -s install DESTDIR='$(BUILD)/deb/debian/tabg' PREFIX=/usr \
		LIBDIR=/usr/lib/$$(dpkg-architecture -qDEB_HOST_MULTIARCH) >/dev/null
	@src/package/make-deb $(BUILD) $(VERSION)
