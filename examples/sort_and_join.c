/* The program behind the embedded example trace; docs/traces.md says how it is recorded.
 *
 * Its phases treat memory in different ways:
 *   fill     one stream of stores
 *   sort     streams that interleave, and write-backs
 *   collatz  arithmetic alone, so the memory is idle
 *   join     scattered accesses to a hash table, which conflict in DRAM rows
 */
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { KEYS = 3072, SAMPLE_STEP = 6, TABLE_BITS = 18, TABLE_SLOTS = 1 << TABLE_BITS };

static uint32_t keys[KEYS], scratch[KEYS], table[TABLE_SLOTS];

/* Xorshift never yields 0, which marks a free slot of the table. */
static void fill(void) {
    uint32_t state = 2463534242u;
    for (size_t i = 0; i < KEYS; i++) {
        state ^= state << 13;
        state ^= state >> 17;
        state ^= state << 5;
        keys[i] = state;
    }
}

static void sort(size_t begin, size_t end) {
    if (end - begin < 2) return;
    size_t middle = begin + (end - begin) / 2;
    sort(begin, middle);
    sort(middle, end);
    for (size_t left = begin, right = middle, out = begin; out < end; out++) {
        int take_left = right == end || (left < middle && keys[left] <= keys[right]);
        scratch[out] = take_left ? keys[left++] : keys[right++];
    }
    memcpy(keys + begin, scratch + begin, (end - begin) * sizeof *keys);
}

/* The most steps that the Collatz sequence takes from any start below `limit`. */
static unsigned collatz(uint64_t limit) {
    unsigned longest = 0;
    for (uint64_t start = 1; start < limit; start++) {
        unsigned steps = 0;
        for (uint64_t n = start; n != 1; n = n % 2 ? 3 * n + 1 : n / 2) steps++;
        if (steps > longest) longest = steps;
    }
    return longest;
}

/* The slot that holds `key`, or the free one where it belongs. */
static uint32_t *slot_of(uint32_t key) {
    uint32_t slot = key * 2654435761u >> (32 - TABLE_BITS);
    while (table[slot] != 0 && table[slot] != key) slot = (slot + 1) % TABLE_SLOTS;
    return &table[slot];
}

/* Counts the keys that two samples have in common. */
static unsigned join(void) {
    for (size_t i = 0; i < KEYS; i += SAMPLE_STEP) *slot_of(keys[i]) = keys[i];
    unsigned common = 0;
    for (size_t i = 0; i < KEYS; i += SAMPLE_STEP + 1) common += *slot_of(keys[i]) != 0;
    return common;
}

int main(void) {
    fill();
    sort(0, KEYS);
    unsigned longest = collatz(1500);
    unsigned common = join();
    printf("median key %u, longest sequence %u, common keys %u\n", keys[KEYS / 2], longest, common);
    return 0;
}
