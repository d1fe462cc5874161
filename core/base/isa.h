/* The instruction set that the kernels use. */
#ifndef BASE_ISA_H
#define BASE_ISA_H

#include "base/error.h"

/* The widest instruction set that this processor runs. */
larmor_isa isa_best(void);
/* The instruction set that the variable LARMOR_ISA names, or by default the widest. */
bool isa_choose(larmor_isa *isa, struct error *error);
const char *isa_name(larmor_isa isa);

#endif
