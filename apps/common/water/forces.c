#include "apps/common/water/model.h"

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

struct shape {
    double direction[2][3], length[2]; /* of the bonds, from the oxygen */
    double stretch[2], bend, cosine;
};

static const enum site hydrogens[2] = {HYDROGEN_1, HYDROGEN_2};

static struct shape shape_of(const struct molecule *molecule) {
    struct shape shape;
    for (int bond = 0; bond < 2; bond++) {
        double *direction = shape.direction[bond];
        for (int axis = 0; axis < 3; axis++)
            direction[axis] = molecule->site[hydrogens[bond]][axis] - molecule->site[OXYGEN][axis];
        shape.length[bond] = sqrt(dot(direction, direction));
        shape.stretch[bond] = shape.length[bond] - rest_length;
        for (int axis = 0; axis < 3; axis++)
            direction[axis] /= shape.length[bond];
    }
    shape.cosine = dot(shape.direction[0], shape.direction[1]);
    shape.bend = acos(shape.cosine) - rest_angle;
    return shape;
}

double water_internal_energy(const struct molecule *molecule) {
    const struct shape shape = shape_of(molecule);
    double energy = bend_stiffness / 2 * shape.bend * shape.bend +
                    stretch_stretch * shape.stretch[0] * shape.stretch[1];
    for (int bond = 0; bond < 2; bond++) {
        const double stretch = shape.stretch[bond];
        const double scaled = bond_steepness * stretch;
        energy += stretch_stiffness / 2 * stretch * stretch * (1 - scaled * (1 - scaled * 7 / 12)) +
                  stretch_bend * stretch * shape.bend;
    }
    return energy;
}

double water_internal_forces(struct molecule *molecule) {
    const struct shape shape = shape_of(molecule);
    const double torque =
        (bend_stiffness * shape.bend + stretch_bend * (shape.stretch[0] + shape.stretch[1])) /
        sqrt(1 - shape.cosine * shape.cosine);
    double force[2][3];
    double virial = 0;
    for (int bond = 0; bond < 2; bond++) {
        const double scaled = bond_steepness * shape.stretch[bond];
        const double tension =
            stretch_stiffness * shape.stretch[bond] * (1 - scaled * (1.5 - scaled * 7 / 6)) +
            stretch_stretch * shape.stretch[1 - bond] + stretch_bend * shape.bend;
        const double *own = shape.direction[bond];
        const double *other = shape.direction[1 - bond];
        for (int axis = 0; axis < 3; axis++)
            force[bond][axis] =
                torque * (other[axis] - shape.cosine * own[axis]) / shape.length[bond] -
                tension * own[axis];
        virial -= tension * shape.length[bond];
    }
    for (int axis = 0; axis < 3; axis++) {
        molecule->force[3 * HYDROGEN_1 + axis] = force[0][axis];
        molecule->force[3 * HYDROGEN_2 + axis] = force[1][axis];
        molecule->force[3 * OXYGEN + axis] = -force[0][axis] - force[1][axis];
    }
    return virial;
}

/* Between two sites. */
struct tension {
    double direct, reaction; /* energies */
    double push;             /* the force on the first site, over its offset from the second */
};

static ALWAYS_INLINE struct tension between_charges(const struct water *water, int pair,
                                                    double squared_distance) {
    const double cutoff = water->cutoff;
    if (squared_distance >= cutoff * cutoff)
        return (struct tension){0, 0, 0};
    const double charges =
        (pair / CHARGES == 0 ? -2 : 1) * (pair % CHARGES == 0 ? -2 : 1) * squared_charge;
    const double distance = sqrt(squared_distance);
    const double field = charges / (cutoff * cutoff * cutoff);
    return (struct tension){charges / distance - charges / cutoff,
                            field * (squared_distance - cutoff * cutoff) / 2,
                            charges / (distance * squared_distance) - field};
}

static ALWAYS_INLINE struct tension between_atoms(const struct encounter *encounter, int first,
                                                  int second, double apart[3]) {
    for (int axis = 0; axis < 3; axis++)
        apart[axis] = first == OXYGEN || second == OXYGEN
                          ? encounter->atoms_apart[first][second][axis]
                          : atoms_apart(encounter, first, second, axis);
    const double distance = sqrt(dot(apart, apart));
    const bool are_alike = (first == OXYGEN) == (second == OXYGEN);
    const struct exponential *terms = !are_alike        ? oxygen_hydrogen
                                      : first == OXYGEN ? &oxygen_oxygen
                                                        : &hydrogen_hydrogen;
    struct tension tension = {0, 0, 0};
    for (int i = 0; i < (are_alike ? 1 : 2); i++) {
        const double term = terms[i].height * exp(-terms[i].decay * distance);
        tension.direct += term;
        tension.push += term * terms[i].decay / distance;
    }
    return tension;
}

struct taper {
    double weight, slope;
};

/* A quintic, flat at both ends. */
static struct taper taper_at(const struct water *water, double distance) {
    const double width = (1 - taper_start) * water->cutoff;
    const double x = (water->cutoff - distance) / width;
    if (x >= 1)
        return (struct taper){1, 0};
    return (struct taper){x * x * x * (10 + x * (6 * x - 15)),
                          -30 * x * x * (1 - x) * (1 - x) / width};
}

static void pass_to_atoms(const double on_site[3 * SITES], double on_atoms[COORDINATES]) {
    for (int axis = 0; axis < 3; axis++) {
        const double on_charge = on_site[3 * CHARGE + axis];
        const double share = charge_site_share * on_charge;
        on_atoms[3 * HYDROGEN_1 + axis] += on_site[3 * HYDROGEN_1 + axis] + share;
        on_atoms[3 * HYDROGEN_2 + axis] += on_site[3 * HYDROGEN_2 + axis] + share;
        on_atoms[3 * OXYGEN + axis] += on_site[3 * OXYGEN + axis] + on_charge - 2 * share;
    }
}

/* The forces on the sites of two molecules. */
struct load {
    double on_site[2][3 * SITES];
    double virial;
};

static ALWAYS_INLINE void push_apart(struct load *load, int first, int second,
                                     const double apart[3], double push) {
    for (int axis = 0; axis < 3; axis++) {
        load->on_site[0][3 * first + axis] += push * apart[axis];
        load->on_site[1][3 * second + axis] -= push * apart[axis];
    }
    load->virial += push * dot(apart, apart);
}

/* The loops over pairs of sites are unrolled, so that the sites become constants. */
double water_pair_forces(const struct water *water, const struct encounter *encounter,
                         double on_first[COORDINATES], double on_second[COORDINATES]) {
    struct load load = {0};
#pragma GCC unroll 9
    for (int pair = 0; pair < CHARGE_PAIRS; pair++)
        push_apart(&load, charged_sites[pair / CHARGES], charged_sites[pair % CHARGES],
                   encounter->apart[pair],
                   between_charges(water, pair, encounter->squared_distance[pair]).push);
    const double distance = sqrt(encounter->squared_distance[0]);
    if (distance < water->cutoff) {
        const struct taper taper = taper_at(water, distance);
        double energy = 0;
#pragma GCC unroll 9
        for (int pair = 0; pair < ATOMS * ATOMS; pair++) {
            double apart[3];
            const struct tension tension =
                between_atoms(encounter, pair / ATOMS, pair % ATOMS, apart);
            push_apart(&load, pair / ATOMS, pair % ATOMS, apart, taper.weight * tension.push);
            energy += tension.direct;
        }
        push_apart(&load, CHARGE, CHARGE, encounter->apart[0], -energy * taper.slope / distance);
    }
    pass_to_atoms(load.on_site[0], on_first);
    if (on_second)
        pass_to_atoms(load.on_site[1], on_second);
    return load.virial;
}

void water_pair_energy(const struct water *water, const struct encounter *encounter, double share,
                       double sums[SUMS]) {
    for (int pair = 0; pair < CHARGE_PAIRS; pair++) {
        const struct tension tension =
            between_charges(water, pair, encounter->squared_distance[pair]);
        sums[PAIR] += share * tension.direct;
        sums[REACTION] += share * tension.reaction;
    }
    const double distance = sqrt(encounter->squared_distance[0]);
    if (distance >= water->cutoff)
        return;
    const double weight = share * taper_at(water, distance).weight;
    for (int pair = 0; pair < ATOMS * ATOMS; pair++) {
        double apart[3];
        sums[PAIR] += weight * between_atoms(encounter, pair / ATOMS, pair % ATOMS, apart).direct;
    }
}
