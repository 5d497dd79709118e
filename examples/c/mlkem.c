/* Products in Z_3329[x]/(x^256 + 1), the ring of ML-KEM, on 16-bit words.
 *
 * 17 has order 256, so x^256 + 1 splits into 128 factors x^2 - 17^(2k + 1). The transform finds the
 * remainders by them, one halving of the degree a layer. R is 2^16, Montgomery's radix.
 *
 *   mulproof prove examples/c/mlkem.c:multiply --kind poly-mul --word int16 \
 *       --length 256 --modulus 3329 --wrap negacyclic
 */
#include <stdint.h>
#include <string.h>

enum { N = 256, Q = 3329 };
enum { Q_INVERSE = -3327 };    /* 1/Q mod R */
enum { Q_RECIPROCAL = 20159 }; /* 2^26/Q, rounded */
enum { SCALE = 1441 };         /* R^2/128 mod Q */

/* Sums double in each of the inverse's 7 layers, and a word holds 4 doublings of a reduced value.
 * So one reduction is enough, after the third layer or the fourth. */
#ifndef REDUCE_AFTER
#define REDUCE_AFTER 3
#endif

/* R * 17^k mod Q, where k is the index with its 7 bits reversed. */
static const int16_t TWIDDLES[N / 2] = {
    -1044,  -758,  -359, -1517,  1493,  1422,   287,   202,  -171,   622,  1577,   182,
      962, -1202, -1474,  1468,   573, -1325,   264,   383,  -829,  1458, -1602,  -130,
     -681,  1017,   732,   608, -1542,   411,  -205, -1571,  1223,   652,  -552,  1015,
    -1293,  1491,  -282, -1544,   516,    -8,  -320,  -666, -1618, -1162,   126,  1469,
     -853,   -90,  -271,   830,   107, -1421,  -247,  -951,  -398,   961, -1508,  -725,
      448, -1065,   677, -1275, -1103,   430,   555,   843, -1251,   871,  1550,   105,
      422,   587,   177,  -235,  -291,  -460,  1574,  1653,  -246,   778,  1159,  -147,
     -777,  1483,  -602,  1119, -1590,   644,  -872,   349,   418,   329,  -156,   -75,
      817,  1097,   603,   610,  1322, -1285, -1465,   384, -1215,  -136,  1218, -1335,
     -874,   220, -1187, -1659, -1185, -1530, -1278,   794, -1510,  -854,  -870,   478,
     -108,  -308,   996,   991,   958, -1460,  1522,  1628,
};

/* x/R mod Q, of size at most |x|/R + Q/2. */
static int16_t montgomery(int32_t x) {
    int16_t multiple = (int16_t)((int16_t)x * Q_INVERSE);
    return (int16_t)((x - multiple * Q) >> 16);
}

/* x mod Q, of size at most Q/2. */
static int16_t barrett(int16_t x) {
    int32_t quotient = (x * Q_RECIPROCAL + (1 << 25)) >> 26;
    return (int16_t)(x - quotient * Q);
}

static void reduce(int16_t *a) {
    for (int i = 0; i < N; i++) a[i] = barrett(a[i]);
}

void transform(int16_t *a) {
    for (int blocks = 1; blocks < N / 2; blocks *= 2) {
        int half = N / 2 / blocks;
        for (int block = 0; block < blocks; block++) {
            int16_t *low = a + 2 * half * block, *high = low + half;
            for (int i = 0; i < half; i++) {
                int16_t turned = montgomery(high[i] * TWIDDLES[blocks + block]);
                high[i] = (int16_t)(low[i] - turned);
                low[i] = (int16_t)(low[i] + turned);
            }
        }
    }
    reduce(a);
}

/* 128 times the inverse. Read backwards, a layer's twiddles are their own negated inverses. */
static void transform_back(int16_t *a) {
    for (int layer = 1; layer <= 7; layer++) {
        int half = 1 << layer, blocks = N / 2 / half;
        for (int block = 0; block < blocks; block++) {
            int16_t *low = a + 2 * half * block, *high = low + half;
            for (int i = 0; i < half; i++) {
                int32_t difference = high[i] - low[i];
                low[i] = (int16_t)(low[i] + high[i]);
                high[i] = montgomery(difference * TWIDDLES[2 * blocks - 1 - block]);
            }
        }
        if (layer == REDUCE_AFTER) reduce(a);
    }
}

/* r = a * b / R mod (x^2 - root / R). */
static void multiply_pair(int16_t *r, const int16_t *a, const int16_t *b, int32_t root) {
    r[0] = montgomery(a[0] * b[0] + montgomery(a[1] * b[1]) * root);
    r[1] = montgomery(a[0] * b[1] + a[1] * b[0]);
}

/* Coefficients are in [0, Q), in the operands and in the result. */
void multiply(int16_t *r, const int16_t *a, const int16_t *b) {
    int16_t u[N], v[N];
    memcpy(u, a, sizeof u);
    memcpy(v, b, sizeof v);
    transform(u);
    transform(v);
    for (int i = 0; i < N; i += 2) {
        int32_t root = TWIDDLES[N / 4 + i / 4];
        multiply_pair(r + i, u + i, v + i, i % 4 ? -root : root);
    }
    transform_back(r);
    for (int i = 0; i < N; i++) {
        int16_t x = montgomery(r[i] * SCALE);
        r[i] = (int16_t)(x + ((x >> 15) & Q));
    }
}
