/* Reads a wout file, and warns if VMEC had not converged. */
#include "wout.h"

#include "../shared/cursor.h"
#include "../shared/dataset.h"

#define LOOSE_RESIDUAL 1e-8 /* of the forces; a usual tolerance is 1e-11 or less */

enum {
    MOST_SURFACES = 10000,
    MOST_ORDER = 100 /* m, or n within a period */
};

static bool read_modes(const struct dataset *dataset, struct wout *wout)
{
    if (!dataset_count(dataset, "ns", 4, MOST_SURFACES, &wout->surfaces) ||
        !dataset_count(dataset, "nfp", 1, 1000, &wout->periods) ||
        !dataset_count(dataset, "mnmax", 2, (size_t)2 * MOST_ORDER * MOST_ORDER, &wout->modes))
        return false;
    wout->m = dataset_array(dataset, "xm", 1, &wout->modes);
    wout->n = wout->m ? dataset_array(dataset, "xn", 1, &wout->modes) : NULL;
    for (size_t k = 0; wout->n && k < wout->modes; k++) {
        const double n = fabs(wout->n[k]) / (double)wout->periods;
        if (!is_whole(wout->m[k], 0, MOST_ORDER) || !is_whole(n, 0, MOST_ORDER))
            return DATASET_REFUSE(dataset,
                                  "mode %zu has xm = %g and xn = %g; give a file in which xm and "
                                  "xn/nfp are whole numbers up to %d",
                                  k + 1, wout->m[k], wout->n[k], MOST_ORDER);
        wout->most_m = (size_t)fmax((double)wout->most_m, wout->m[k]);
        wout->most_n = (size_t)fmax((double)wout->most_n, n);
    }
    return wout->n;
}

static bool read_series(const struct dataset *dataset, struct wout *wout)
{
    static const char *const names[SERIES][2] = {
        {"rmnc", "rmns"}, {"zmnc", "zmns"}, {"lmnc", "lmns"}};
    const bool asymmetric = dataset_number_or(dataset, "lasym__logical__", 0) != 0;
    for (size_t c = 0; c < SERIES; c++) {
        for (size_t sine = 0; sine < 2; sine++) {
            if (!asymmetric && sine == (c == R))
                continue;
            wout->amplitude[c][sine] =
                dataset_array(dataset, names[c][sine], 2, (size_t[]){wout->surfaces, wout->modes});
            if (!wout->amplitude[c][sine])
                return false;
        }
    }
    return true;
}

static void doubt_convergence(const struct dataset *dataset)
{
    const double flag = dataset_number_or(dataset, "ier_flag", 0);
    const double tolerance = dataset_number_or(dataset, "ftolv", 0);
    const double residual =
        fmax(dataset_number_or(dataset, "fsqr", 0),
             fmax(dataset_number_or(dataset, "fsqz", 0), dataset_number_or(dataset, "fsql", 0)));
    const bool failed = flag != 0 && flag != 11; /* some versions give 11 for success */
    if (failed || residual > LOOSE_RESIDUAL || (tolerance > 0 && residual > 1.01 * tolerance))
        dataset->setup->warn(dataset->setup,
                             "VMEC has not converged in %s, whose ier_flag is %g, and whose "
                             "residual force is %.1e for a "
                             "tolerance of %.1e, so this may be no equilibrium; run it again with "
                             "more iterations, and an ftol of 1e-11 or less "
                             "[vmec-unconverged]",
                             dataset->file.path, flag, residual, tolerance);
}

static bool read(const struct dataset *dataset, void *data)
{
    struct wout *wout = data;
    if (dataset_number_or(dataset, "lrfp__logical__", 0) != 0)
        return DATASET_REFUSE(dataset,
                              "this is a reversed-field pinch, whose surfaces are labelled "
                              "by the poloidal flux; give its field as a map, for grid");
    if (!read_modes(dataset, wout) || !read_series(dataset, wout) ||
        !dataset_fill(dataset, "signgs", 0, NULL, &wout->sign))
        return false;
    const double *flux = dataset_array(dataset, "phi", 1, &wout->surfaces);
    wout->iota = flux ? dataset_array(dataset, "iotas", 1, &wout->surfaces) : NULL;
    if (!wout->iota)
        return false;
    wout->edge_flux = flux[wout->surfaces - 1];
    if (fabs(wout->sign) != 1 || wout->edge_flux == 0)
        return DATASET_REFUSE(dataset,
                              "signgs must be 1 or -1, and the flux phi not 0; run VMEC again");
    for (size_t j = 0; j < wout->surfaces; j++)
        if (fabs(flux[j] / wout->edge_flux - (double)j / (double)(wout->surfaces - 1)) > 1e-5)
            return DATASET_REFUSE(dataset,
                                  "the surfaces are not evenly spaced in the toroidal flux; "
                                  "run VMEC again without \"aphi\"");
    doubt_convergence(dataset);
    return true;
}

bool wout_read(const larmor_setup *setup, struct wout *wout)
{
    *wout = (struct wout){0};
    return dataset_read(setup, "a wout file of VMEC", "rmnc", read, wout);
}
