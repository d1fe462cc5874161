/* The signatures of the kinds of file that are not read as text, each with its remedy. */
#include "base/foreign.h"

#include <string.h>

#define BEGINS(bytes) bytes, sizeof(bytes) - 1
#define ON_A_GRID "export the field on a regular grid, as text or VTK"
#define UNPACK "unpack it, or pack it with gzip"

static const struct {
    const char *signature;
    size_t length;
    const char *kind, *remedy;
} kinds[] = {
    {BEGINS("\x75\x4c\x9f\x05"), "a GDF file of GPT",
     "convert it to text, with gdf2a -o file.txt file.gdf"},
    {BEGINS("SDDS1"), "an SDDS file", NULL},
    {BEGINS("SDDS2"), "an SDDS file", NULL},
    {BEGINS("SDDS3"), "an SDDS file", NULL},
    {BEGINS("SDDS4"), "an SDDS file", NULL},
    {BEGINS("SDDS5"), "an SDDS file", NULL},
    {BEGINS("$MeshFormat"), "a mesh of Gmsh", ON_A_GRID},
    {BEGINS("# Created by COMSOL Multiphysics"), "a mesh of COMSOL", ON_A_GRID},
    {BEGINS("BEGIN BULK"), "a mesh of Nastran", ON_A_GRID},
    {BEGINS("    -1\n  "), "a mesh in the universal format", ON_A_GRID},
    {BEGINS("$begin '"), "a project of Ansys",
     "export the field on a grid from its calculator, as .fld"},
    {BEGINS("[Format]"), "a model or a solution of FEMM",
     "write the field on a grid with a script, as a table"},
    {BEGINS("CDF\x01"), "a netCDF file",
     "give it to a field that reads netCDF, or for a map convert it with nccopy -k nc4"},
    {BEGINS("CDF\x02"), "a netCDF file",
     "give it to a field that reads netCDF, or for a map convert it with nccopy -k nc4"},
    {BEGINS("\xcd\xf3\x00\x01"), "a file in NASA's CDF", "save its arrays with numpy.savez"},
    {BEGINS("ADIOS-BP"), "a file of ADIOS2", "convert it to .h5, with openpmd-pipe"},
    {BEGINS("MATLAB 5.0"), "a MATLAB file", "save it with -v7.3, which is HDF5"},
    {BEGINS("root\0"), "a ROOT file", "write it as text; in G4beamline, with format=ascii"},
    {BEGINS("SIMPLE  =  "), "a FITS file", "save its arrays with numpy.savez"},
    {BEGINS("PAR1\x15"), "a Parquet file", "save it as CSV"},
    {BEGINS("\x89HDF\r\n"), "an HDF5 file",
     "only a map of \"grid\" or a beam can be one, so save this as text"},
    {BEGINS("\x93NUMPY"), "a NumPy array",
     "only a map of \"grid\" can be one, so save this with numpy.savetxt"},
    {BEGINS("PK\3\4"), "a zip archive, as a spreadsheet or a solver's model is",
     "export what is needed from it as text"},
    {BEGINS("BZh91AY"), "packed with bzip2", UNPACK},
    {BEGINS("\xfd"
            "7zXZ"),
     "packed with xz", UNPACK},
    {BEGINS("\x28\xb5\x2f\xfd"), "packed with zstd", UNPACK},
};

bool foreign_accept(const char *path, const char *head, size_t length, struct error *error)
{
    for (size_t k = 0; k < COUNT_OF(kinds); k++)
        if (length >= kinds[k].length && memcmp(head, kinds[k].signature, kinds[k].length) == 0)
            return error_input(error, ((struct place){path, 0, 0}),
                               "this is %s, which is not read here; %s", kinds[k].kind,
                               kinds[k].remedy
                                   ? kinds[k].remedy
                                   : "write its columns as a table, with sdds2spreadsheet "
                                     "or sddsprintout, and give each its name and unit");
    return true;
}
