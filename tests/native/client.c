/* Prints the library's results for zones.txt, which build/native/Clients.fsx compares with those of .NET, and tests
 * the header's promises. Floating-point traps are on from before the first call. */
#define _GNU_SOURCE
#include <closure_model.h>
#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define EXPECT(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "client.c:%d: %s is false\n", __LINE__, #condition), exit(1)))

enum { MOST = 400, THREADS = 6, TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
enum { RADIUS, SHEAR, N2, COMPOSITION, OMEGA, SCALE, DQ, T, RHO, OPACITY, CP, X, COLUMNS = X + 6, KAPPA = COLUMNS, NU };
enum { KAPPA_MU = NU + 1, LATITUDE, ALL };

typedef struct { int n; double at[ALL][MOST]; } Zones;
typedef struct { double d[MOST], nu[MOST]; int regime[MOST], status; char message[CLOSURE_MESSAGE_SIZE]; } Mixing;
typedef struct { Mixing m; double least[MOST], most[MOST], slope[MOST]; int instability[MOST]; } Rotating;

static Zones star;

static Mixing mix(int constants, int nonlocal, const Zones *z)
{
    Mixing m = {.message = "stale"};
    m.status = nonlocal
        ? closure_nonlocal_mixing(constants, z->n, z->at[RADIUS], z->at[SHEAR], z->at[N2], z->at[COMPOSITION],
              z->at[OMEGA], z->at[KAPPA], z->at[NU], z->at[SCALE], m.d, m.nu, m.regime, m.message, sizeof m.message)
        : closure_local_mixing(constants, z->n, z->at[SHEAR], z->at[N2], z->at[COMPOSITION], z->at[OMEGA],
              z->at[KAPPA], z->at[NU], z->at[SCALE], m.d, m.nu, m.regime, m.message, sizeof m.message);
    EXPECT((m.status == CLOSURE_OK) == (m.message[0] == 0));
    EXPECT(fegetexcept() == TRAPS && !fetestexcept(TRAPS));
    return m;
}

static Rotating rotate(int at_latitude, const Zones *z)
{
    Rotating r;
    r.m.status = closure_rotating_mixing(z->n, at_latitude ? z->at[LATITUDE] : NULL, z->at[SHEAR], z->at[N2],
        z->at[COMPOSITION], z->at[OMEGA], z->at[KAPPA], z->at[NU], z->at[KAPPA_MU], z->at[SCALE], r.m.d, r.least,
        r.most, r.m.nu, r.slope, r.m.regime, r.instability, r.m.message, sizeof r.m.message);
    return r;
}

static Mixing step(int law, double time, const Zones *z)
{
    Mixing m = {.message = "stale"};
    m.status = closure_step_mixing(law, time, z->n, z->at[RADIUS], z->at[RHO], z->at[NU], z->at[N2], z->at[COMPOSITION],
        z->at[OMEGA], z->at[KAPPA], z->at[NU], z->at[KAPPA_MU], z->at[SCALE], m.d, m.nu, m.message, sizeof m.message);
    EXPECT((m.status == CLOSURE_OK) == (m.message[0] == 0));
    return m;
}

static int microphysics(Zones *z, char *message, int size)
{
    return closure_microphysics(
        z->n, z->at[T], z->at[RHO], z->at[OPACITY], z->at[CP], z->at[X], z->at[KAPPA], z->at[NU], message, size);
}

static void print(const Mixing *m)
{
    static const char *names[] = {
        [CLOSURE_BAD_DATA] = "BadData", [CLOSURE_CONVECTIVE] = "Convective", [CLOSURE_STABLE] = "Stable",
        [CLOSURE_COMPOSITION_GRADIENT] = "CompositionGradient", [CLOSURE_HIGH_PECLET] = "HighPeclet",
        [CLOSURE_FAST_ROTATION] = "FastRotation", [CLOSURE_VALID] = "Valid", [CLOSURE_UNSOLVED] = "Unsolved"};
    EXPECT(m->status == CLOSURE_OK);
    for (int i = 0; i < star.n; i++) printf("%s %.17g %.17g\n", names[m->regime[i]], m->d[i], m->nu[i]);
}

static void *mix_every_way(void *results)
{
    for (int way = 0; way < 4; way++)
        ((Mixing *)results)[way] = mix(way < 2 ? CLOSURE_PAPER : CLOSURE_REFINED, way % 2, &star);
    return NULL;
}

/* The threads make the first calls of the mixing, so they also race to set the library up. */
static void threads_agree_to_the_bit(void)
{
    static Mixing found[THREADS][4], alone[4];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) EXPECT(pthread_create(&threads[i], NULL, mix_every_way, found[i]) == 0);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    mix_every_way(alone);
    for (int i = 0; i < THREADS; i++) EXPECT(memcmp(found[i], alone, sizeof alone) == 0);
    for (int way = 0; way < 4; way++) print(&alone[way]);
}

static void print_slopes_and_rotating_law(void)
{
    double slope[MOST];
    for (int constants = CLOSURE_PAPER; constants <= CLOSURE_REFINED; constants++) {
        EXPECT(closure_local_slope(constants, star.n, star.at[SHEAR], star.at[N2], star.at[COMPOSITION], star.at[OMEGA],
                   star.at[KAPPA], star.at[NU], star.at[SCALE], slope, NULL, 0) == CLOSURE_OK);
        for (int i = 0; i < star.n; i++) printf("slope %.17g\n", slope[i]);
    }
    for (int at_latitude = 0; at_latitude < 2; at_latitude++) {
        Rotating r = rotate(at_latitude, &star);
        EXPECT(r.m.status == CLOSURE_OK);
        for (int i = 0; i < star.n; i++)
            printf("%d,%d %.17g %.17g %.17g %.17g %.17g\n",
                r.m.regime[i], r.instability[i], r.m.d[i], r.least[i], r.most[i], r.m.nu[i], r.slope[i]);
    }
}

/* The law is interpolated, so its D lies among those of the shears within 5 % of the centred one. */
static void a_step_of_no_time_gives_the_law(int law)
{
    static double least[MOST], most[MOST];
    const double *r = star.at[RADIUS], *omega = star.at[OMEGA];
    for (int percent = -5; percent <= 5; percent++) {
        Zones z = star;
        for (int i = 1; i < z.n - 1; i++)
            z.at[SHEAR][i] = (1 + percent / 100.0) * r[i] * (omega[i + 1] - omega[i - 1]) / (r[i + 1] - r[i - 1]);
        Mixing m = law == CLOSURE_ROTATING ? rotate(0, &z).m : mix(law, 0, &z);
        for (int i = 0; i < z.n; i++) {
            int ruled_out = m.regime[i] == CLOSURE_COMPOSITION_GRADIENT || m.regime[i] == CLOSURE_HIGH_PECLET;
            double d = ruled_out && law != CLOSURE_ROTATING ? 0 : m.d[i];
            least[i] = percent == -5 ? d : fmin(least[i], d), most[i] = percent == -5 ? d : fmax(most[i], d);
        }
    }
    Mixing m = step(law, 0, &star);
    for (int i = 1; i < star.n - 1; i++) EXPECT(m.d[i] >= least[i] && m.d[i] <= most[i]);
}

static void zones_may_run_either_way(void)
{
    Zones reversed = star;
    for (int c = 0; c < ALL; c++)
        for (int i = 0; i < star.n; i++) reversed.at[c][i] = star.at[c][star.n - 1 - i];
    Mixing down = mix(CLOSURE_PAPER, 1, &star), up = mix(CLOSURE_PAPER, 1, &reversed);
    for (int i = 0; i < star.n; i++) EXPECT(up.d[i] == down.d[star.n - 1 - i]);
    down = step(CLOSURE_PAPER, 1e6, &star), up = step(CLOSURE_PAPER, 1e6, &reversed);
    for (int i = 0; i < star.n; i++) EXPECT(up.d[i] == down.d[star.n - 1 - i]);
}

static void expect_refusal(Mixing m, const char *words)
{
    EXPECT(m.status == CLOSURE_BAD_ARGUMENT && strstr(m.message, words));
    EXPECT(isnan(m.d[0]) && isnan(m.nu[star.n - 1]) && m.regime[0] == CLOSURE_BAD_DATA);
}

static void mistakes_are_named(void)
{
    const struct { int column; double value; const char *words; } mistakes[] = {
        {SHEAR, NAN, "shear is NaN in zone 8 "}, {N2, 1e99, "n2 is 1E+99"}, {COMPOSITION, NAN, "composition_n2 is"},
        {OMEGA, INFINITY, "omega is Infinity"}, {KAPPA, 0, "thermal_diffusivity is 0"}, {NU, -1, "viscosity is -1"},
        {SCALE, -1, "outer_scale is -1"}, {RADIUS, -1, "radius is -1"}, {RADIUS, 2e11, "radius turns back in zone 8"}};
    for (size_t k = 0; k < sizeof mistakes / sizeof *mistakes; k++) {
        Zones z = star;
        z.at[mistakes[k].column][7] = mistakes[k].value;
        for (int nonlocal = mistakes[k].column == RADIUS; nonlocal < 2; nonlocal++)
            expect_refusal(mix(CLOSURE_PAPER, nonlocal, &z), mistakes[k].words);
        if (mistakes[k].column != RADIUS) expect_refusal(rotate(0, &z).m, mistakes[k].words);
        if (mistakes[k].column != SHEAR) expect_refusal(step(CLOSURE_ROTATING, 1, &z), mistakes[k].words);
    }
    expect_refusal(mix(7, 0, &star), "constants is 7");
    expect_refusal(mix(CLOSURE_ROTATING, 0, &star), "constants is 2");
    expect_refusal(step(3, 1, &star), "law is 3");
    expect_refusal(step(CLOSURE_PAPER, -1, &star), "time_step is -1");

    char text[CLOSURE_MESSAGE_SIZE];
    Zones z = star;
    z.at[LATITUDE][7] = 91;
    Rotating r = rotate(1, &z);
    expect_refusal(r.m, "latitude is 91");
    EXPECT(isnan(r.least[0]) && isnan(r.most[0]) && isnan(r.slope[0]));
    z.at[KAPPA_MU][7] = 0;
    expect_refusal(rotate(0, &z).m, "composition_diffusivity is 0");
    z.at[RADIUS][7] = z.at[RADIUS][6];
    expect_refusal(step(CLOSURE_PAPER, 1, &z), "radius repeats in zone 8");
    EXPECT(closure_microphysics(1, NULL, NULL, NULL, NULL, NULL, NULL, NULL, text, sizeof text) == CLOSURE_BAD_ARGUMENT);
    EXPECT(strstr(text, "temperature is NULL"));
    z.at[X][0] = 70;
    EXPECT(microphysics(&z, NULL, 0) == CLOSURE_BAD_ARGUMENT && isnan(z.at[KAPPA][1]));
    memset(text, '#', sizeof text);
    EXPECT(microphysics(&z, text, 9) == CLOSURE_BAD_ARGUMENT && strcmp(text, "hydrogen") == 0 && text[9] == '#');
    z.n = -1;
    EXPECT(strstr(mix(CLOSURE_PAPER, 1, &z).message, "n is -1"));
    for (z = star, z.n = 0; z.n < 3; z.n++) EXPECT(mix(CLOSURE_PAPER, 1, &z).status == CLOSURE_OK);
    for (z.n = 0; z.n < 3; z.n++)
        EXPECT(step(CLOSURE_ROTATING, 1, &z).status == (z.n == 1 ? CLOSURE_BAD_ARGUMENT : CLOSURE_OK));
}

/* Each input jumps from zone to zone by up to 25 decades. No star is like that, and some regions cannot settle. */
static void wild_zones_give_numbers_or_a_flag(void)
{
    int unsettled = 0;
    srand48(1);
    for (int draw = 0; draw < 120; draw++) {
        Zones z = star;
        z.n = 2 + draw % 7;
        for (int c = SHEAR; c <= NU; c++)
            for (int i = 0; i < z.n; i++) z.at[c][i] = star.at[c][60] * pow(10, draw / 120.0 * 50 * (drand48() - 0.5));
        z.at[SHEAR][0] = draw % 3 ? z.at[SHEAR][0] : 1e-300 * (draw % 2);
        Mixing local = mix(draw % 2, 0, &z), m = mix(draw % 2, 1, &z);
        int flagged = 0;
        for (int i = 0; i < z.n; i++) {
            EXPECT(isfinite(local.d[i]) && local.d[i] >= 0 && isfinite(m.d[i]) && m.d[i] >= 0);
            EXPECT(m.regime[i] != CLOSURE_UNSOLVED || m.d[i] == local.d[i]);
            flagged |= m.regime[i] == CLOSURE_UNSOLVED;
        }
        EXPECT(local.status == CLOSURE_OK && m.status == (flagged ? CLOSURE_UNSETTLED : CLOSURE_OK));
        unsettled += flagged;
    }
    EXPECT(unsettled > 0);
}

/* As above, with either sign of the shear and the composition, and some outer scales of 0. */
static void wild_zones_give_the_rotating_law_numbers(void)
{
    for (int draw = 0; draw < 60; draw++) {
        Zones z = star;
        z.n = 2 + draw % 7;
        for (int i = 0; i < z.n; i++) {
            for (int c = SHEAR; c <= KAPPA_MU; c++)
                z.at[c][i] = star.at[c][60] * pow(10, draw / 60.0 * 50 * (drand48() - 0.5));
            z.at[SHEAR][i] *= i % 2 ? -1 : 1;
            z.at[COMPOSITION][i] = (i % 3 - 1) * z.at[N2][i] * pow(10, 1 - 9 * drand48());
        }
        z.at[SCALE][0] *= draw % 5 > 0;
        Rotating r = rotate(draw % 2, &z);
        Mixing m = step(draw % 3, pow(10, 20 * drand48()), &z);
        EXPECT(r.m.status == CLOSURE_OK && m.status <= CLOSURE_UNSETTLED);
        for (int i = 0; i < z.n; i++) {
            EXPECT(r.least[i] >= 0 && r.m.d[i] >= r.least[i] && r.most[i] >= r.m.d[i] && isfinite(r.most[i]));
            EXPECT(r.m.nu[i] >= 0 && isfinite(r.m.nu[i]) && isfinite(r.slope[i]));
            EXPECT(m.d[i] >= 0 && isfinite(m.d[i]) && m.nu[i] >= 0 && isfinite(m.nu[i]));
        }
    }
}

/* The library's share of main's limit is 256 MiB. */
static void too_many_zones_fail_cleanly(void)
{
    enum { N = 1000000 };
    static double at[NU + 1][N], d[N], nu[N];
    static int regime[N];
    char text[CLOSURE_MESSAGE_SIZE];
    const int used[] = {RADIUS, SHEAR, N2, OMEGA, KAPPA, NU, SCALE};
    for (int k = 0; k < 7; k++)
        for (int i = 0; i < N; i++) at[used[k]][i] = star.at[used[k]][60] + (used[k] == RADIUS ? 1e3 * i : 0);
    EXPECT(closure_nonlocal_mixing(CLOSURE_PAPER, N, at[RADIUS], at[SHEAR], at[N2], at[COMPOSITION], at[OMEGA],
               at[KAPPA], at[NU], at[SCALE], d, nu, regime, text, sizeof text) == CLOSURE_FAILED);
    EXPECT(strstr(text, "memory") && mix(CLOSURE_PAPER, 1, &star).status == CLOSURE_OK);
}

int main(void)
{
    FILE *file = fopen("zones.txt", "r");
    EXPECT(file && fscanf(file, "%d", &star.n) == 1 && star.n <= MOST);
    for (int i = 0; i < star.n; i++)
        for (int c = 0; c < COLUMNS; c++) EXPECT(fscanf(file, "%lf", &star.at[c][i]) == 1);
    fclose(file);

    /* The first call leaves the host its SIGPIPE, and three quarters of a limited address space. */
    const size_t limit = (size_t)4 << 30, wanted = limit / 4 * 3;
    EXPECT(setrlimit(RLIMIT_AS, &(struct rlimit){limit, limit}) == 0);
    signal(SIGPIPE, SIG_DFL);
    feenableexcept(TRAPS);
    EXPECT(microphysics(&star, NULL, 0) == CLOSURE_OK);
    EXPECT(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
    void *room = mmap(NULL, wanted, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    EXPECT(room != MAP_FAILED && munmap(room, wanted) == 0);

    for (int i = 0; i < star.n; i++) printf("microphysics %.17g %.17g\n", star.at[KAPPA][i], star.at[NU][i]);
    threads_agree_to_the_bit();
    EXPECT(closure_composition_diffusivity(star.n, star.at[T], star.at[RHO], star.at[X], star.at[KAPPA_MU], NULL, 0)
        == CLOSURE_OK);
    for (int i = 0; i < star.n; i++) star.at[LATITUDE][i] = i % 19 * 10 - 90;
    print_slopes_and_rotating_law();
    for (int law = CLOSURE_PAPER; law <= CLOSURE_ROTATING; law++) a_step_of_no_time_gives_the_law(law);
    zones_may_run_either_way();
    mistakes_are_named();
    wild_zones_give_numbers_or_a_flag();
    wild_zones_give_the_rotating_law_numbers();
    too_many_zones_fail_cleanly();
    return 0;
}
