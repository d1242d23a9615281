/* Times the native library on 3,000 zones in cgs, of which most are turbulent. */
#include <closure_model.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { N = 3000 };
static double radius[N], shear[N], n2[N], zero[N], kappa[N], nu[N], scale[N], d[N], nu_turb[N];
static double omega[N], composition[N], kappa_mu[N], density[N], least[N], most[N], slope[N];
static int regime[N], instability[N];
static char message[CLOSURE_MESSAGE_SIZE];

static int local(int constants)
{
    return closure_local_mixing(
        constants, N, shear, n2, zero, zero, kappa, nu, scale, d, nu_turb, regime, message, sizeof message);
}

static int nonlocal(int constants)
{
    return closure_nonlocal_mixing(
        constants, N, radius, shear, n2, zero, zero, kappa, nu, scale, d, nu_turb, regime, message, sizeof message);
}

static int spheres(int with_fingers)
{
    return closure_rotating_mixing(N, NULL, shear, n2, with_fingers ? composition : zero, omega, kappa, nu, kappa_mu,
        scale, d, least, most, nu_turb, slope, regime, instability, message, sizeof message);
}

static int step(int law)
{
    return closure_step_mixing(law, 1e9, N, radius, density, nu, n2, zero, omega, kappa, nu, kappa_mu, scale, d,
        nu_turb, message, sizeof message);
}

static double seconds_per_call(int (*mix)(int), int choice, int calls)
{
    double best = INFINITY;
    for (int round = 0; round < 3; round++) {
        clock_t start = clock();
        for (int call = 0; call < calls; call++) {
            if (mix(choice) != CLOSURE_OK) {
                fprintf(stderr, "%s\n", message);
                exit(1);
            }
        }
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC / calls);
    }
    return best;
}

int main(void)
{
    /* The shear swings to five times its threshold, and a zone is three eddies wide. */
    for (int i = 0; i < N; i++) {
        radius[i] = 1e10 + 3e6 * i, shear[i] = 5e-6 * sin(10.0 * i / N), n2[i] = 1e-6;
        kappa[i] = 1e12, nu[i] = 7e3, scale[i] = 1e10;
        omega[i] = i ? omega[i - 1] + shear[i] * 3e6 / radius[i] : 1e-5;
        composition[i] = -1e-12, kappa_mu[i] = 1e3, density[i] = 0.01;
    }

    printf("\nThe native library on %d zones, in processor time, best of 3\n\n", N);
    printf("| constants | local, microseconds a zone | non-local, ms |\n| --- | --- | --- |\n");
    for (int constants = CLOSURE_PAPER; constants <= CLOSURE_REFINED; constants++)
        printf("| %s | %.2f | %.0f |\n", constants == CLOSURE_PAPER ? "paper" : "refined",
            1e6 / N * seconds_per_call(local, constants, constants == CLOSURE_PAPER ? 200 : 5),
            1e3 * seconds_per_call(nonlocal, constants, 1));

    printf("\n| the rotating law | microseconds a zone |\n| --- | --- |\n");
    printf("| the mean over a sphere, with the slope | %.1f |\n", 1e6 / N * seconds_per_call(spheres, 0, 2));
    printf("| the same, with fingering in every zone | %.1f |\n", 1e6 / N * seconds_per_call(spheres, 1, 2));
    printf("| the mixing for a time step | %.0f |\n", 1e6 / N * seconds_per_call(step, CLOSURE_ROTATING, 1));
    return 0;
}
