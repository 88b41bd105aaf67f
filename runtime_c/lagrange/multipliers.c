/* Subgradient ascent, from the multipliers that the last call left. */
#include "lagrange/lagrange.h"

/* Leave out what is decided. Returns its cost. */
static double restrict_to_open(Solver *solver, Lagrange *lagrange) {
    Row *const rows = lagrange->rows;
    double cost = lagrange->constant;
    for (Row *row = rows; row < rows + lagrange->row_count; row++)
        row->lacks = row->worst = row->least;
    lagrange->open.size = 0;
    for (uint32_t j = 0; j < lagrange->column_count; j++) {
        const Column column = lagrange->columns[j];
        const int8_t value = solver->logic->values[column.literal];
        if (value < 0)
            continue;
        if (value)
            cost += column.cost;
        else
            PUSH(&solver->pool, lagrange->open, j);
        for (const Entry *entry = column.entries; entry < column.entries + column.count; entry++) {
            rows[entry->row].lacks -= value * entry->weight;
            rows[entry->row].worst -= value || entry->weight < 0 ? entry->weight : 0;
        }
    }
    for (Row *row = rows; row < rows + lagrange->row_count; row++) {
        row->best = row->tried = row->worst > 0 ? row->kept : 0;
        row->slope = 0;
    }
    return cost;
}

/* The bound from Row.tried. Each row's shortfall is added to its slope. */
static double evaluate_bound(const Lagrange *lagrange, double bound) {
    Row *const rows = lagrange->rows;
    for (Row *row = rows; row < rows + lagrange->row_count; row++) {
        bound += row->tried * row->lacks;
        row->slope = 0.6 * row->slope + row->lacks; /* the old part damps zigzags */
    }
    for (uint32_t i = 0; i < lagrange->open.size; i++) {
        const Column *const column = &lagrange->columns[lagrange->open.items[i]];
        const Entry *const end = column->entries + column->count;
        double reduced = column->cost;
        for (const Entry *entry = column->entries; entry < end; entry++)
            reduced -= rows[entry->row].tried * entry->weight;
        if (reduced >= 0)
            continue;
        bound += reduced;
        for (const Entry *entry = column->entries; entry < end; entry++)
            rows[entry->row].slope -= entry->weight;
    }
    return bound;
}

static bool climb(Lagrange *lagrange, double rise) {
    Row *const rows = lagrange->rows, *const end = rows + lagrange->row_count;
    double norm = 0;
    for (Row *row = rows; row < end; row++) {
        if (row->worst <= 0 || (row->slope < 0 && row->tried <= 0))
            row->slope = 0;
        norm += row->slope * row->slope * row->scale;
    }
    if (norm < 1e-9)
        return false;
    const double length = rise / norm;
    for (Row *row = rows; row < end; row++) {
        const double next = row->tried + length * row->slope * row->scale;
        row->tried = next > 0 ? next : 0;
    }
    return true;
}

void choose_multipliers(Solver *solver, Lagrange *lagrange, double ceiling, uint32_t steps) {
    Row *const rows = lagrange->rows, *const end = rows + lagrange->row_count;
    const double decided = restrict_to_open(solver, lagrange);
    double best = -1e300, boldness = 1;
    for (uint32_t step = 0, stale = 0; step < steps; step++) {
        const double bound = evaluate_bound(lagrange, decided);
        if (bound > best) {
            best = bound;
            stale = 0;
            for (Row *row = rows; row < end; row++)
                row->best = row->tried;
        } else if (++stale > steps / 30 + 1) {
            stale = 0;
            boldness /= 2;
        }
        if (best > ceiling + 0.01 || !climb(lagrange, boldness * (ceiling + 1 - bound)))
            break;
    }
    for (Row *row = rows; row < end; row++)
        row->kept = row->worst > 0 ? row->best : row->kept;
}
