/* Constants that several fields use. */
#ifndef SHARED_CONSTANTS_H
#define SHARED_CONSTANTS_H

#define PI 3.14159265358979323846
#define MU0 1.25663706127e-6 /* CODATA 2022 */

#endif
