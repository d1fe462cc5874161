# The last folder is that of the Larmor which wrote this file.
export PKG_CONFIG_PATH := $(PKG_CONFIG_PATH):@PKGCONFIG@
PKG_CONFIG ?= pkg-config
CFLAGS ?= -Wall -Wextra
FFLAGS ?= -O2 -Wall
ifeq ($(origin FC),default)
FC = gfortran
endif

# -frecursive keeps local arrays on the stack, and so apart for each thread.
@NAME@.so: @NAME@.f90 plugin.o
	$(FC) -fPIC -frecursive $(FFLAGS) $^ -o $@ $$($(PKG_CONFIG) --variable=own_symbols larmor-plugin) \
	    $$($(PKG_CONFIG) --libs larmor-plugin) $(LDFLAGS)

# The flags go through a file, in which a path may have spaces.
plugin.o: plugin.c
	$(PKG_CONFIG) --cflags larmor-plugin >.flags
	$(CC) @.flags $(CFLAGS) -c $< -o $@

clean:
	rm -f @NAME@.so .flags plugin.o *.mod

.PHONY: clean
