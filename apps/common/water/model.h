/* Flexible three-atom water in a periodic cube. Units are angstroms, femtoseconds, atomic masses
 * and kcal/mol.
 *
 * Within a molecule the energy is a quartic in the bond lengths and the angle. Between molecules it
 * is that of Matsuoka, Clementi and Yoshimine: charges on the hydrogens and on a site between them,
 * and exponentials between atoms. The cutoff applies to each of the nine distances between charges.
 * A reaction field stands for what lies beyond, and brings each force to zero there. The
 * exponentials taper to zero together, by the distance between the two negative charges. */
#ifndef APPS_COMMON_WATER_MODEL_H
#define APPS_COMMON_WATER_MODEL_H

#include <math.h>

#include "sync/sync.h"

/* The atoms, and the massless site of the negative charge. */
enum site { HYDROGEN_1, OXYGEN, HYDROGEN_2, ATOMS, CHARGE = ATOMS, SITES };
enum { COORDINATES = 3 * ATOMS, MAX_ORDER = 7, CHARGES = 3, CHARGE_PAIRS = CHARGES * CHARGES };

static const enum site charged_sites[CHARGES] = {CHARGE, HYDROGEN_1, HYDROGEN_2};

static const double atom_mass[ATOMS] = {1.007825, 15.9994, 1.007825};
/* One kcal/mol, in masses times squared speed. */
static const double energy_unit = 4.184e-4;
static const double boltzmann = 1.9872043e-3;

static const double rest_length = 0.9572, rest_angle = 1.824218;
/* Second derivatives by stretch and bend. 143.9326 kcal/mol is an attojoule. */
static const double stretch_stiffness = 8.454 * 143.9326, bend_stiffness = 0.697 * 143.9326;
static const double stretch_stretch = -0.101 * 143.9326, stretch_bend = 0.219 * 143.9326;
/* A bond follows a Morse curve of this steepness up to the fourth power. */
static const double bond_steepness = 2.34;
/* Of the fastest vibration, in radians per femtosecond. */
static const double highest_frequency = 0.743;

/* The charge site is this share of both bonds from the oxygen: 0.2677 angstroms at rest. */
static const double charge_site_share = 0.228459;
/* Of a hydrogen. The charge site has twice the opposite charge. */
static const double squared_charge = 170.9389;

struct exponential {
    double height, decay;
};

static const struct exponential oxygen_oxygen = {1088213.2, 5.152712},
                                hydrogen_hydrogen = {666.3373, 2.760844},
                                oxygen_hydrogen[2] = {{1455.427, 2.961895}, {-273.5954, 2.233264}};

/* The share of the cutoff at which the taper begins. */
static const double taper_start = 0.9;

/* Not padded, as in the classic programs. */
struct molecule {
    /* Where the forces were last found. Other threads read these. */
    double site[SITES][3];
    struct molecule *next; /* in a box of water-spatial */
    /* Entry k is the k-th derivative of the position, times step^k / k!. */
    double derivative[MAX_ORDER + 1][COORDINATES];
    double force[COORDINATES];
};

struct water {
    int64_t count;
    struct molecule *molecules;
    double side, cutoff, time_step;
    int64_t order; /* the highest derivative that is kept */
};

/* What a pass adds up. */
enum { KINETIC_X, KINETIC_Y, KINETIC_Z, INTERNAL, PAIR, REACTION, VIRIAL, SUMS };

/* Sets the force to that of the molecule's own bonds. Returns their virial. */
double water_internal_forces(struct molecule *molecule);
double water_internal_energy(const struct molecule *molecule);

/* Two molecules with some charges within the cutoff, and their 14 separations. */
struct encounter {
    const struct molecule *first, *second;
    /* Each charge of the first, less the nearest image of each of the second. */
    double apart[CHARGE_PAIRS][3], squared_distance[CHARGE_PAIRS];
    /* The same for each two atoms of which one is an oxygen, as atoms_apart gives them. */
    double atoms_apart[ATOMS][ATOMS][3];
};

/* Adds to the forces on the molecules' atoms, and returns the virial. `on_second` may be NULL. */
double water_pair_forces(const struct water *water, const struct encounter *encounter,
                         double on_first[COORDINATES], double on_second[COORDINATES]);
/* Adds `share` of the pair's energy to sums[PAIR] and sums[REACTION]. */
void water_pair_energy(const struct water *water, const struct encounter *encounter, double share,
                       double sums[SUMS]);

/* Both molecules are taken whole, at the images whose negative charges are nearest. */
static inline double atoms_apart(const struct encounter *encounter, int first, int second,
                                 int axis) {
    const struct molecule *a = encounter->first;
    const struct molecule *b = encounter->second;
    const double shift =
        encounter->apart[0][axis] - (a->site[CHARGE][axis] - b->site[CHARGE][axis]);
    return a->site[first][axis] - b->site[second][axis] + shift;
}

/* Fills in the encounter, and says whether it is one. Oxygens are inside the cube. As in the
 * classic programs, all the separations are formed before the test. */
static inline bool molecules_meet(const struct water *water, const struct molecule *first,
                                  const struct molecule *second, struct encounter *encounter) {
    const double side = water->side;
    const double squared_cutoff = water->cutoff * water->cutoff;
    encounter->first = first;
    encounter->second = second;
    bool meet = false;
#pragma GCC unroll 9
    for (int pair = 0; pair < CHARGE_PAIRS; pair++) {
        double squared = 0;
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; axis++) {
            double apart = first->site[charged_sites[pair / CHARGES]][axis] -
                           second->site[charged_sites[pair % CHARGES]][axis];
            if (fabs(apart) > side / 2)
                apart -= copysign(side, apart);
            encounter->apart[pair][axis] = apart;
            squared += apart * apart;
        }
        encounter->squared_distance[pair] = squared;
        meet |= squared < squared_cutoff;
    }
#pragma GCC unroll 9
    for (int pair = 0; pair < ATOMS * ATOMS; pair++)
        if (pair / ATOMS == OXYGEN || pair % ATOMS == OXYGEN)
#pragma GCC unroll 3
            for (int axis = 0; axis < 3; axis++)
                encounter->atoms_apart[pair / ATOMS][pair % ATOMS][axis] =
                    atoms_apart(encounter, pair / ATOMS, pair % ATOMS, axis);
    return meet;
}

#endif
