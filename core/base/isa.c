/* Asks the processor and LARMOR_ISA for the instruction set. */
#include "base/isa.h"

#include "base/names.h"

#include <stdlib.h>

static const char *const names[] = {
    [LARMOR_ISA_BASELINE] = "baseline",
    [LARMOR_ISA_AVX2] = "avx2",
    [LARMOR_ISA_AVX512] = "avx512",
};

larmor_isa isa_best(void)
{
#if defined(__x86_64__)
    /* These are the features of LARMOR_TARGET_AVX2 and LARMOR_TARGET_AVX512. */
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl")
                   ? LARMOR_ISA_AVX512
                   : LARMOR_ISA_AVX2;
#endif
    return LARMOR_ISA_BASELINE;
}

bool isa_choose(larmor_isa *isa, struct error *error)
{
    const char *wanted = getenv("LARMOR_ISA");
    *isa = isa_best();
    if (!wanted || !*wanted)
        return true;
    const size_t available = (size_t)*isa + 1;
    const size_t which = name_find(wanted, names, available);
    if (which < available) {
        *isa = (larmor_isa)which;
        return true;
    }
    error_set(error, LARMOR_BAD_INPUT, NOWHERE,
              "LARMOR_ISA is \"%.40s\", which this processor does not run", wanted);
    name_suggest(error, "", names, available);
    return false;
}

const char *isa_name(larmor_isa isa)
{
    return names[isa];
}
