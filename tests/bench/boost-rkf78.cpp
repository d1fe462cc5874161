// Orbits by Boost.Odeint's adaptive RKF78, on a state of fixed size with the field inlined.
// Usage: boost-rkf78 PARTICLES TOLERANCE. Prints the final states.
#include "radial.h"

#include <array>
#include <boost/numeric/odeint.hpp>
#include <cstdlib>

namespace odeint = boost::numeric::odeint;
using State = std::array<double, 6>;

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const long particles = std::strtol(argv[1], nullptr, 10);
    const double tolerance = std::strtod(argv[2], nullptr);
    const auto slope = [](const State &y, State &out, double) {
        radial_slope(y.data(), out.data());
    };
    for (long i = 0; i < particles; i++) {
        State y;
        radial_start(i, particles, y.data());
        odeint::integrate_adaptive(
            odeint::make_controlled(tolerance, 0.0, odeint::runge_kutta_fehlberg78<State>()), slope,
            y, 0.0, ORBIT_END, 0.1);
        radial_print(y.data());
    }
    return 0;
}
