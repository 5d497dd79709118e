// Toom 4x4 over Z/2^16
//
// Generated (format 1); do not edit. To regenerate:
//   mulproof toom 4x4 --points 0,1,-1,2,-2,1/2,inf --ring mod:2^16 --coefficient-bits 13 --format c
//
// The points are 0, 1, -1, 2, -2, 1/2, inf. Coefficients must be below 2^16. Results are reduced
// modulo 2^13.

#include <stdint.h>

void toom4x4_evaluate_a(uint16_t u[7], const uint16_t a[4]);
void toom4x4_evaluate_b(uint16_t v[7], const uint16_t b[4]);
void toom4x4_interpolate(uint16_t c[7], const uint16_t w[7]);
void toom4x4_multiply(uint16_t r[7], const uint16_t a[4], const uint16_t b[4]);

/* The values of the first factor at the points. */
void toom4x4_evaluate_a(uint16_t u[7], const uint16_t a[4])
{
    uint32_t a0 = a[0];
    uint32_t a1 = a[1];
    uint32_t a2 = a[2];
    uint32_t a3 = a[3];
    uint32_t t0 = (a2 + a0) & 0xffffu; // a0 + a2
    uint32_t t1 = (a3 + a1) & 0xffffu; // a1 + a3
    uint32_t u1 = (t1 + t0) & 0xffffu; // a0 + a1 + a2 + a3
    uint32_t u2 = (t0 - t1) & 0xffffu; // a0 - a1 + a2 - a3
    uint32_t t2 = (a0 + a2 * 4u) & 0xffffu; // a0 + 4 a2
    uint32_t t3 = (a1 * 2u + a3 * 8u) & 0xffffu; // 2 a1 + 8 a3
    uint32_t u3 = (t3 + t2) & 0xffffu; // a0 + 2 a1 + 4 a2 + 8 a3
    uint32_t u4 = (t2 - t3) & 0xffffu; // a0 - 2 a1 + 4 a2 - 8 a3
    uint32_t t4 = (a1 + a0 * 3u) & 0xffffu; // 3 a0 + a1
    uint32_t t5 = (u1 + t4) & 0xffffu; // 4 a0 + 2 a1 + a2 + a3
    uint32_t u5 = (t5 * 2u - a3) & 0xffffu; // 8 a0 + 4 a1 + 2 a2 + a3
    uint32_t u0 = a0; // a0
    uint32_t u6 = a3; // a3
    u[0] = (uint16_t)u0;
    u[1] = (uint16_t)u1;
    u[2] = (uint16_t)u2;
    u[3] = (uint16_t)u3;
    u[4] = (uint16_t)u4;
    u[5] = (uint16_t)u5;
    u[6] = (uint16_t)u6;
}

/* The values of the second factor at the points. */
void toom4x4_evaluate_b(uint16_t v[7], const uint16_t b[4])
{
    uint32_t b0 = b[0];
    uint32_t b1 = b[1];
    uint32_t b2 = b[2];
    uint32_t b3 = b[3];
    uint32_t t0 = (b2 + b0) & 0xffffu; // b0 + b2
    uint32_t t1 = (b3 + b1) & 0xffffu; // b1 + b3
    uint32_t v1 = (t1 + t0) & 0xffffu; // b0 + b1 + b2 + b3
    uint32_t v2 = (t0 - t1) & 0xffffu; // b0 - b1 + b2 - b3
    uint32_t t2 = (b0 + b2 * 4u) & 0xffffu; // b0 + 4 b2
    uint32_t t3 = (b1 * 2u + b3 * 8u) & 0xffffu; // 2 b1 + 8 b3
    uint32_t v3 = (t3 + t2) & 0xffffu; // b0 + 2 b1 + 4 b2 + 8 b3
    uint32_t v4 = (t2 - t3) & 0xffffu; // b0 - 2 b1 + 4 b2 - 8 b3
    uint32_t t4 = (b1 + b0 * 3u) & 0xffffu; // 3 b0 + b1
    uint32_t t5 = (v1 + t4) & 0xffffu; // 4 b0 + 2 b1 + b2 + b3
    uint32_t v5 = (t5 * 2u - b3) & 0xffffu; // 8 b0 + 4 b1 + 2 b2 + b3
    uint32_t v0 = b0; // b0
    uint32_t v6 = b3; // b3
    v[0] = (uint16_t)v0;
    v[1] = (uint16_t)v1;
    v[2] = (uint16_t)v2;
    v[3] = (uint16_t)v3;
    v[4] = (uint16_t)v4;
    v[5] = (uint16_t)v5;
    v[6] = (uint16_t)v6;
}

/* The coefficients of the product, from its values at the points. */
void toom4x4_interpolate(uint16_t c[7], const uint16_t w[7])
{
    uint32_t w0 = w[0];
    uint32_t w1 = w[1];
    uint32_t w2 = w[2];
    uint32_t w3 = w[3];
    uint32_t w4 = w[4];
    uint32_t w5 = w[5];
    uint32_t w6 = w[6];
    uint32_t c0 = w0; // c0
    uint32_t c6 = w6; // c6
    w4 = (w3 - w4) & 0xffffu; // 4 c1 + 16 c3 + 64 c5
    w2 = ((w1 - w2) & 0xffffu) >> 1; // c1 + c3 + c5
    w1 = (w1 - c0) & 0xffffu; // c1 + c2 + c3 + c4 + c5 + c6
    w1 = (w1 - c6) & 0xffffu; // c1 + c2 + c3 + c4 + c5
    w5 = (w5 - w1 * 16u) & 0xffffu; // 64 c0 + 16 c1 - 8 c3 - 12 c4 - 14 c5 + c6
    w1 = (w1 - w2) & 0xffffu; // c2 + c4
    w3 = (w3 - w1 * 4u) & 0xffffu; // c0 + 2 c1 + 8 c3 + 12 c4 + 32 c5 + 64 c6
    w3 = (w3 - c0) & 0xffffu; // 2 c1 + 8 c3 + 12 c4 + 32 c5 + 64 c6
    w5 = (w5 - c6) & 0xffffu; // 64 c0 + 16 c1 - 8 c3 - 12 c4 - 14 c5
    w5 = (w5 - c0 * 64u) & 0xffffu; // 16 c1 - 8 c3 - 12 c4 - 14 c5
    w3 = (w3 - c6 * 64u) & 0xffffu; // 2 c1 + 8 c3 + 12 c4 + 32 c5
    w5 = ((((w5 + w3) & 0xffffu) >> 1) * 36409u) & 0xffffu; // c1 + c5
    uint32_t c3 = (w2 - w5) & 0xffffu; // c3
    uint32_t c4 = ((((w3 * 2u - w4) & 0xffffu) >> 3) * 43691u) & 0xffffu; // c4
    uint32_t c2 = (w1 - c4) & 0xffffu; // c2
    w4 = (w4 & 0xffffu) >> 2; // c1 + 4 c3 + 16 c5
    w4 = (w4 - w5) & 0xffffu; // 4 c3 + 15 c5
    uint32_t c5 = (((w4 - c3 * 4u) & 0xffffu) * 61167u) & 0xffffu; // c5
    uint32_t c1 = (w5 - c5) & 0xffffu; // c1
    c[0] = (uint16_t)(c0 & 0x1fffu);
    c[1] = (uint16_t)(c1 & 0x1fffu);
    c[2] = (uint16_t)(c2 & 0x1fffu);
    c[3] = (uint16_t)(c3 & 0x1fffu);
    c[4] = (uint16_t)(c4 & 0x1fffu);
    c[5] = (uint16_t)(c5 & 0x1fffu);
    c[6] = (uint16_t)(c6 & 0x1fffu);
}

/* The product. Coefficients are listed lowest first. */
void toom4x4_multiply(uint16_t r[7], const uint16_t a[4], const uint16_t b[4])
{
    uint16_t u[7], v[7], w[7];
    toom4x4_evaluate_a(u, a);
    toom4x4_evaluate_b(v, b);
    for (int i = 0; i < 7; i++)
        w[i] = (uint16_t)(((uint32_t)u[i] * v[i]) & 0xffffu);
    toom4x4_interpolate(r, w);
}
