/* Mixing in stars, by the rotating law or the closure of Kulenthirarajah and Garaud (2018). Link with -lclosuremodel.
 *
 * Every quantity is in cgs. Every array has n values, from 0 to 10,000,000, and none exceeds 1e40 in size; "above 0"
 * means 1e-40 or more. Outputs must not overlap inputs.
 *
 * Each function returns a closure_status. It writes the reason, or an empty text, into message: at most message_size
 * bytes, the closing zero included. message may be NULL. After CLOSURE_BAD_ARGUMENT or CLOSURE_FAILED the outputs are
 * NaN. No call depends on an earlier one, any number of threads may call at once, and floating-point traps may be on.
 */
#ifndef CLOSURE_MODEL_H
#define CLOSURE_MODEL_H

#ifdef __cplusplus
extern "C" {
#endif

enum { CLOSURE_MESSAGE_SIZE = 256 };

enum closure_status {
    CLOSURE_OK = 0,
    CLOSURE_UNSETTLED = 1, /* The results can be used, but those of some zones did not settle. */
    CLOSURE_BAD_ARGUMENT = 2,
    CLOSURE_FAILED = 3
};

enum closure_constants {
    CLOSURE_PAPER = 0,
    CLOSURE_REFINED = 1 /* Fitted to this project's simulations; in a star, an extrapolation. */
};

/* A law for closure_step_mixing, which also takes the two above. */
enum { CLOSURE_ROTATING = 2 };

/* In the regimes 3 to 5 and 9 a law was never tested, though its numbers are given. The rotating law has no 3, 5 or 8,
 * and only it has 9 and 10. Later versions may add more. */
enum closure_regime {
    CLOSURE_BAD_DATA = 0,             /* The call failed. */
    CLOSURE_CONVECTIVE = 1,           /* n2 is 0 or below. The results are 0. */
    CLOSURE_STABLE = 2,               /* There is no turbulence. The results are 0. */
    CLOSURE_COMPOSITION_GRADIENT = 3, /* composition_n2 exceeds shear^2 / 4 in size, or gives half of n2. */
    CLOSURE_HIGH_PECLET = 4,          /* The eddies' Peclet number is above 1. */
    CLOSURE_FAST_ROTATION = 5,        /* shear is below 100 omega in size, as in most real stars. */
    CLOSURE_VALID = 6,
    CLOSURE_UNSOLVED = 8,             /* This zone's region did not settle. The results are the local ones. */
    CLOSURE_EXTRAPOLATED = 9,         /* The zone lies beyond the simulations, so the range of D is wider. */
    CLOSURE_SEMICONVECTIVE = 10       /* Only the composition stops convection. Not covered: the results are 0. */
};

/* What drives most of a zone's mixing. Later versions may add more. */
enum closure_instability {
    CLOSURE_NO_INSTABILITY = 0,
    CLOSURE_SHEAR = 1,
    CLOSURE_GSF = 2,       /* Goldreich, Schubert and Fricke */
    CLOSURE_FINGERING = 3, /* or thermohaline convection */
    CLOSURE_GSF_AND_FINGERING = 4
};

/* The mixing of each zone on its own, by the paper's closure. */
int closure_local_mixing(
    int constants,                     /* a closure_constants */
    int n,
    const double *shear,               /* r dOmega/dr in 1/s, of either sign */
    const double *n2,                  /* the squared buoyancy frequency in 1/s^2, composition included */
    const double *composition_n2,      /* the part of it that the composition gives */
    const double *omega,               /* the rotation rate in rad/s */
    const double *thermal_diffusivity, /* kappa_T in cm^2/s, above 0 */
    const double *viscosity,           /* the microscopic viscosity in cm^2/s, above 0 */
    const double *outer_scale,         /* the lesser of the radius and the pressure scale height in cm, 0 or above */
    double *diffusivity,               /* out: of chemicals in cm^2/s, never negative */
    double *turbulent_viscosity,       /* out: of angular momentum in cm^2/s, never negative */
    int *regime,                       /* out: a closure_regime */
    char *message, int message_size);

/* The steady mixing of each radiative region, in which turbulence spreads. radius is in cm, 0 or above, and runs
 * inwards or outwards; a value may repeat. The other arguments are as above. */
int closure_nonlocal_mixing(
    int constants, int n, const double *radius, const double *shear, const double *n2, const double *composition_n2,
    const double *omega, const double *thermal_diffusivity, const double *viscosity, const double *outer_scale,
    double *diffusivity, double *turbulent_viscosity, int *regime, char *message, int message_size);

/* The slope of closure_local_mixing's stress, d(turbulent_viscosity * shear) / d(shear), in cm^2/s. */
int closure_local_slope(
    int constants, int n, const double *shear, const double *n2, const double *composition_n2, const double *omega,
    const double *thermal_diffusivity, const double *viscosity, const double *outer_scale,
    double *slope, char *message, int message_size);

/* The mixing of each zone on its own, by the rotating law. Arguments with no comment are as in closure_local_mixing. */
int closure_rotating_mixing(
    int n,
    const double *latitude,                /* NULL for the mean over each sphere; or in degrees, from -90 to 90 */
    const double *shear,                   /* r dOmega/dr, whose sign matters; a latitude feels its cosine times this */
    const double *n2, const double *composition_n2, const double *omega,
    const double *thermal_diffusivity, const double *viscosity,
    const double *composition_diffusivity, /* the microscopic one in cm^2/s, above 0 */
    const double *outer_scale,
    double *diffusivity,
    double *least_diffusivity,             /* out: the low end of its range */
    double *most_diffusivity,              /* out: the high end */
    double *turbulent_viscosity,
    double *slope,                         /* out: d(turbulent_viscosity * shear) / d(shear), which can be negative */
    int *regime,
    int *instability,                      /* out: a closure_instability */
    char *message, int message_size);

/* The mixing to hold fixed over a time step in which omega diffuses between closed ends. It is that of the shear at the
 * step's end, since that at its start is unstable. The law is interpolated between shears that are 4 % apart. The
 * paper's closure gives 0 in the regimes 3 and 4. n is not 1. Arguments with no comment are as above. */
int closure_step_mixing(
    int law,                       /* CLOSURE_ROTATING, for its mean over each sphere, or a closure_constants */
    double time_step,              /* in s; 0 gives the mixing of the present shear, by centred differences */
    int n,
    const double *radius,          /* in cm, 0 or above; it runs inwards or outwards, and no value repeats */
    const double *density,         /* in g/cm^3, above 0 */
    const double *other_viscosity, /* all else that diffuses omega, such as convection, in cm^2/s, 0 or above */
    const double *n2, const double *composition_n2,
    const double *omega,           /* at the start of the step */
    const double *thermal_diffusivity, const double *viscosity, const double *composition_diffusivity,
    const double *outer_scale,
    double *diffusivity,
    double *turbulent_viscosity,   /* out: to add to other_viscosity */
    char *message, int message_size);

/* Two microscopic inputs of the mixing, for ionized hydrogen and helium with radiation. */
int closure_microphysics(
    int n,
    const double *temperature,   /* in K, above 0 */
    const double *density,       /* in g/cm^3, above 0 */
    const double *opacity,       /* in cm^2/g, above 0 */
    const double *heat_capacity, /* c_P in erg/(g K), above 0 */
    const double *hydrogen,      /* its mass fraction, from 0 to 1 */
    double *thermal_diffusivity, /* out: in cm^2/s */
    double *viscosity,           /* out: in cm^2/s */
    char *message, int message_size);

/* The third, in cm^2/s: the diffusivity of helium in hydrogen. The inputs are as in closure_microphysics. */
int closure_composition_diffusivity(
    int n, const double *temperature, const double *density, const double *hydrogen,
    double *composition_diffusivity, char *message, int message_size);

#ifdef __cplusplus
}
#endif

#endif
