/* A field that each -D breaks in one way. */
#include <larmor/plugin.h>

#ifndef ABI
#define ABI LARMOR_ABI_VERSION
#endif
#ifndef NAME
#define NAME "broken"
#endif
#ifndef SYMBOL
#define SYMBOL larmor_descriptor
#endif
#ifndef BODY
#define BODY true
#endif

bool absent_function(void);

static bool create(const larmor_setup *setup, larmor_field *field)
{
    (void)setup;
    (void)field;
    return BODY;
}

const larmor_plugin SYMBOL = {
    .abi_version = ABI,
    .size = sizeof(larmor_plugin),
    .kind = LARMOR_KIND_FIELD,
    .name = NAME,
    .description = "No field at all",
    .create_field = create,
};
