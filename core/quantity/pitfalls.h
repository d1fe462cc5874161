/* Warnings about quantities that probably do not mean what the user thinks. */
#ifndef QUANTITY_PITFALLS_H
#define QUANTITY_PITFALLS_H

#include "base/notices.h"
#include "quantity/catalog.h"

void pitfalls_tell(const struct catalog *catalog, const struct model *model,
                   const struct notifier *notifier);

#endif
