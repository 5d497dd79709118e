/* Products in Z_8192[x]/(x^N + 1) by Toom-4, on 16-bit words that are left to wrap.
 *
 * The points are 0, 1, -1, 2, -2, 1/2 and infinity. An odd divisor has an inverse mod 2^16. A
 * division by 2 is a shift, which spoils the top bit; 3 bits are lost in all, and 13 are needed.
 *
 *   mulproof prove examples/c/toom4.c:multiply --kind poly-mul --word uint16 \
 *       --length 256 --modulus 8192 --wrap negacyclic
 */
#include <stdint.h>

#ifndef N
#define N 256
#endif

enum { MASK = 8191, SLICE = N / 4, WIDE = 2 * SLICE - 1 };
enum { ZERO, ONE, MINUS_ONE, TWO, MINUS_TWO, HALF, INFINITE, POINTS };
enum { THIRD = 43691, NINTH = 36409, FIFTEENTH = 61167 }; /* mod 2^16 */

/* Without the cast both words would become int, and their product could overflow. */
static uint16_t times(uint16_t x, uint16_t y) { return (uint16_t)((uint32_t)x * y); }

static void evaluate(uint16_t values[POINTS][SLICE], const uint16_t *a) {
    for (int i = 0; i < SLICE; i++) {
        uint16_t a0 = a[i], a1 = a[i + SLICE], a2 = a[i + 2 * SLICE], a3 = a[i + 3 * SLICE];
        values[ZERO][i] = a0;
        values[ONE][i] = (a0 + a2) + (a1 + a3);
        values[MINUS_ONE][i] = (a0 + a2) - (a1 + a3);
        values[TWO][i] = (a0 + 4 * a2) + (2 * a1 + 8 * a3);
        values[MINUS_TWO][i] = (a0 + 4 * a2) - (2 * a1 + 8 * a3);
        values[HALF][i] = 8 * a0 + 4 * a1 + 2 * a2 + a3;
        values[INFINITE][i] = a3;
    }
}

/* Coefficient k of the product of two slices. */
static uint16_t convolve(const uint16_t *a, const uint16_t *b, int k) {
    uint32_t sum = 0;
    int first = k < SLICE ? 0 : k - SLICE + 1, last = k - first;
    for (int i = first; i <= last; i++) sum += (uint32_t)a[i] * b[k - i];
    return (uint16_t)sum;
}

/* Each line gives what it holds, and how many of its low bits are right. */
static void interpolate(uint16_t c[POINTS], const uint16_t w[POINTS]) {
    c[0] = w[ZERO];
    c[6] = w[INFINITE];
    uint16_t odd1 = (uint16_t)(w[ONE] - w[MINUS_ONE]) >> 1;      /* c1 + c3 + c5: 15 */
    uint16_t odd2 = (uint16_t)(w[TWO] - w[MINUS_TWO]) >> 2;      /* c1 + 4 c3 + 16 c5: 14 */
    uint16_t even1 = w[ONE] - odd1 - c[0] - c[6];                /* c2 + c4: 15 */
    uint16_t even2 = w[TWO] + w[MINUS_TWO] - 2 * c[0] - 128 * c[6];
    even2 >>= 3;                                                 /* c2 + 4 c4: 13 */
    c[4] = times(even2 - even1, THIRD);                          /* 13 */
    c[2] = even1 - c[4];                                         /* 13 */
    uint16_t odd3 = w[HALF] - 64 * c[0] - 16 * c[2] - 4 * c[4] - c[6];
    odd3 >>= 1;                                                  /* 16 c1 + 4 c3 + c5: 14 */
    c[3] = times(17 * odd1 - odd2 - odd3, NINTH);                /* 14 */
    uint16_t gap = times(odd2 - odd3, FIFTEENTH);                /* c5 - c1: 14 */
    c[5] = (uint16_t)(odd1 - c[3] + gap) >> 1;                   /* 13 */
    c[1] = c[5] - gap;                                           /* 13 */
}

/* Coefficients are in [0, 8192), in the operands and in the result. */
void multiply(uint16_t *r, const uint16_t *a, const uint16_t *b) {
    uint16_t u[POINTS][SLICE], v[POINTS][SLICE], full[2 * N] = {0};
    evaluate(u, a);
    evaluate(v, b);
    for (int k = 0; k < WIDE; k++) {
        uint16_t w[POINTS], c[POINTS];
        for (int point = 0; point < POINTS; point++) w[point] = convolve(u[point], v[point], k);
        interpolate(c, w);
        for (int j = 0; j < POINTS; j++) full[j * SLICE + k] += c[j];
    }
    for (int i = 0; i < N; i++) r[i] = (full[i] - full[i + N]) & MASK;
}
