// Toom 3x3 over Z/2^16
//
// Generated (format 1); do not edit. To regenerate:
//   mulproof toom 3x3 --points 0,1,-1,2,inf --ring mod:2^16 --format c
//
// The points are 0, 1, -1, 2, inf. Coefficients must be below 2^16. Results are reduced modulo
// 2^15.

#include <stdint.h>

void toom3x3_evaluate_a(uint16_t u[5], const uint16_t a[3]);
void toom3x3_evaluate_b(uint16_t v[5], const uint16_t b[3]);
void toom3x3_interpolate(uint16_t c[5], const uint16_t w[5]);
void toom3x3_multiply(uint16_t r[5], const uint16_t a[3], const uint16_t b[3]);

/* The values of the first factor at the points. */
void toom3x3_evaluate_a(uint16_t u[5], const uint16_t a[3])
{
    uint32_t a0 = a[0];
    uint32_t a1 = a[1];
    uint32_t a2 = a[2];
    uint32_t t0 = (a2 + a0) & 0xffffu; // a0 + a2
    uint32_t u1 = (a1 + t0) & 0xffffu; // a0 + a1 + a2
    uint32_t u2 = (t0 - a1) & 0xffffu; // a0 - a1 + a2
    uint32_t t1 = (a2 + u1) & 0xffffu; // a0 + a1 + 2 a2
    uint32_t u3 = (t1 * 2u - a0) & 0xffffu; // a0 + 2 a1 + 4 a2
    uint32_t u0 = a0; // a0
    uint32_t u4 = a2; // a2
    u[0] = (uint16_t)u0;
    u[1] = (uint16_t)u1;
    u[2] = (uint16_t)u2;
    u[3] = (uint16_t)u3;
    u[4] = (uint16_t)u4;
}

/* The values of the second factor at the points. */
void toom3x3_evaluate_b(uint16_t v[5], const uint16_t b[3])
{
    uint32_t b0 = b[0];
    uint32_t b1 = b[1];
    uint32_t b2 = b[2];
    uint32_t t0 = (b2 + b0) & 0xffffu; // b0 + b2
    uint32_t v1 = (b1 + t0) & 0xffffu; // b0 + b1 + b2
    uint32_t v2 = (t0 - b1) & 0xffffu; // b0 - b1 + b2
    uint32_t t1 = (b2 + v1) & 0xffffu; // b0 + b1 + 2 b2
    uint32_t v3 = (t1 * 2u - b0) & 0xffffu; // b0 + 2 b1 + 4 b2
    uint32_t v0 = b0; // b0
    uint32_t v4 = b2; // b2
    v[0] = (uint16_t)v0;
    v[1] = (uint16_t)v1;
    v[2] = (uint16_t)v2;
    v[3] = (uint16_t)v3;
    v[4] = (uint16_t)v4;
}

/* The coefficients of the product, from its values at the points. */
void toom3x3_interpolate(uint16_t c[5], const uint16_t w[5])
{
    uint32_t w0 = w[0];
    uint32_t w1 = w[1];
    uint32_t w2 = w[2];
    uint32_t w3 = w[3];
    uint32_t w4 = w[4];
    uint32_t c0 = w0; // c0
    uint32_t c4 = w4; // c4
    w3 = (((w3 - w2) & 0xffffu) * 43691u) & 0xffffu; // c1 + c2 + 3 c3 + 5 c4
    w2 = ((w1 - w2) & 0xffffu) >> 1; // c1 + c3
    w1 = (w1 - c0) & 0xffffu; // c1 + c2 + c3 + c4
    w3 = (w3 - w1) & 0xffffu; // 2 c3 + 4 c4
    w1 = (w1 - w2) & 0xffffu; // c2 + c4
    uint32_t c2 = (w1 - c4) & 0xffffu; // c2
    uint32_t c3 = ((w3 - c4 * 4u) & 0xffffu) >> 1; // c3
    uint32_t c1 = (w2 - c3) & 0xffffu; // c1
    c[0] = (uint16_t)(c0 & 0x7fffu);
    c[1] = (uint16_t)(c1 & 0x7fffu);
    c[2] = (uint16_t)(c2 & 0x7fffu);
    c[3] = (uint16_t)(c3 & 0x7fffu);
    c[4] = (uint16_t)(c4 & 0x7fffu);
}

/* The product. Coefficients are listed lowest first. */
void toom3x3_multiply(uint16_t r[5], const uint16_t a[3], const uint16_t b[3])
{
    uint16_t u[5], v[5], w[5];
    toom3x3_evaluate_a(u, a);
    toom3x3_evaluate_b(v, b);
    for (int i = 0; i < 5; i++)
        w[i] = (uint16_t)(((uint32_t)u[i] * v[i]) & 0xffffu);
    toom3x3_interpolate(r, w);
}
