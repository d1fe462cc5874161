# The last folder is that of the Larmor which wrote this file.
export PKG_CONFIG_PATH := $(PKG_CONFIG_PATH):@PKGCONFIG@
PKG_CONFIG ?= pkg-config
CFLAGS ?= -Wall -Wextra

@NAME@.so: @NAME@.c
	@$(PKG_CONFIG) --print-errors --exists larmor-plugin
	$(CC) $$($(PKG_CONFIG) --cflags larmor-plugin) $(CFLAGS) $< -o $@ \
	    $$($(PKG_CONFIG) --libs larmor-plugin) $(LDFLAGS)

clean:
	rm -f @NAME@.so

.PHONY: clean
