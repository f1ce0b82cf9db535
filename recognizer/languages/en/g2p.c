/* A beam search through the graphone model of g2p.py. */

#include "../../support/loops.h"

typedef struct {
    float cost;
    int32_t state, parent, graphone;
} Guess;

/* Keeps the row sorted by cost, and drops its last. */
static void insert(Guess *row, int64_t width, Guess guess) {
    int64_t place = width - 1;
    for (; place > 0 && row[place - 1].cost > guess.cost; place--) row[place] = row[place - 1];
    row[place] = guess;
}

/* `beams` has a row more than there are letters, and its last ends up with the costs. A row of
   `phones` gets two bytes for each letter. Returns how many rows hold a guess. */
EXPORT int64_t guess_phones(const int64_t *first_graphone, const uint8_t *graphone_phones,
                            const int32_t *first_arc, const int16_t *arc_graphone,
                            const float *arc_cost, const int32_t *arc_target,
                            const int32_t *backoff_state, const float *backoff_cost,
                            int64_t start_state, const uint8_t *letters, int64_t steps, double beam,
                            Guess *beams, int64_t width, int32_t *last_seen, uint8_t *phones) {
    for (int64_t at = 0; at < (steps + 1) * width; at++) beams[at].cost = -NEVER;
    beams[0] = (Guess){.state = start_state};
    for (int64_t step = 0; step < steps; step++) {
        int64_t low = first_graphone[letters[step]], high = first_graphone[letters[step] + 1];
        Guess *from = beams + step * width, *to = from + width;
        for (int32_t rank = 0; rank < width && from[rank].cost < -NEVER; rank++) {
            float so_far = from[rank].cost;
            int32_t context = from[rank].state, visit = step * width + rank;
            if (so_far > from[0].cost + beam) break;
            while (context >= 0 && so_far < to[width - 1].cost && so_far < to[0].cost + beam) {
                int32_t arc = first_arc[context], end = first_arc[context + 1];
                while (arc < end && arc_graphone[arc] < low) arc++;
                for (; arc < end && arc_graphone[arc] < high; arc++) {
                    Guess longer = {so_far + arc_cost[arc], arc_target[arc], rank, arc_graphone[arc]};
                    /* A longer context that lists the graphone overrides the shorter ones. */
                    if (last_seen[longer.graphone] != visit && longer.cost < to[width - 1].cost)
                        insert(to, width, longer);
                    last_seen[longer.graphone] = visit;
                }
                so_far += backoff_cost[context];
                context = backoff_state[context];
            }
        }
    }
    int32_t count = 0;
    for (; count < width && beams[steps * width + count].cost < -NEVER; count++) {
        for (int32_t row = steps, rank = count; row > 0; row--) {
            const Guess *guess = beams + row * width + rank;
            *phones++ = graphone_phones[2 * guess->graphone];
            *phones++ = graphone_phones[2 * guess->graphone + 1];
            rank = guess->parent;
        }
    }
    return count;
}
