# One non-recursive build. Each folder lists its own files.
ACLOCAL_AMFLAGS = -I m4
AM_DISTCHECK_CONFIGURE_FLAGS = --enable-strict

COMMON_CFLAGS = -std=c11 -fvisibility=hidden

# The defaults are those of a plugin, which sees only the installed headers.
AM_CPPFLAGS = -I$(srcdir)/core/include
AM_CFLAGS = $(COMMON_CFLAGS) $(WARNING_CFLAGS) $(KERNEL_CFLAGS)
PLUGIN_LDFLAGS = -module -avoid-version -shared -no-undefined $(NO_UNDEFINED)

pkglib_LTLIBRARIES =
noinst_LTLIBRARIES =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = CITATION.cff quickstart docs examples python pyproject.toml

include core/core.am
include fields/fields.am
include plugins/plugins.am
include tests/tests.am

# Plugins are opened as NAME.so, so libtool's own files would only mislead.
install-exec-hook:
	rm -f "$(DESTDIR)$(pkglibdir)"/*.la

install-data-hook:
	rm -f "$(DESTDIR)$(backenddir)"/*.la

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(docdir)"
	cp -R $(srcdir)/README.md $(srcdir)/CITATION.cff $(srcdir)/docs $(srcdir)/examples "$(DESTDIR)$(docdir)"
	chmod -R u+w,a+rX "$(DESTDIR)$(docdir)"

uninstall-hook:
	for module in evaluator hdf5 mpi zlib; do rm -f "$(DESTDIR)$(backenddir)/$$module.so"; done
	cd "$(DESTDIR)$(docdir)" && rm -rf README.md CITATION.cff docs examples
	for module in $(pkglib_LTLIBRARIES); do \
	    rm -f "$(DESTDIR)$(pkglibdir)/$$(basename "$$module" .la).so"; \
	done

# Runs configure again with the same arguments, to find newly installed libraries.
reconfigure:
	./config.status --recheck && ./config.status

.PHONY: FORCE bench count-tests lint-flags portable-flags reconfigure
