//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "arith_amd64.h"

// Both routines hold eight rows of dst in registers while they run through the rows of x. Beyond the last row of
// dst they repeat it, and do not store it. Each has one body for four frequencies, for two and for one.
//
//	DX  the combination    DI  row of dst    BX  row of x    AX  column of m    CX  terms left
//	SI, R8 to R13  the offsets in m of rows 1 to 7

#define LEFT    0(SP)  // rows
#define BLOCK   8(SP)  // of m
#define FIRST   16(SP) // row of x
#define DOWN    24(SP) // these four in bytes
#define ACROSS  32(SP)
#define XSTRIDE 40(SP)
#define STRIDE  48(SP)

#define BYTES(field, shift, to) MOVQ field(DX), CX; SHLQ $shift, CX; MOVQ CX, to

// START takes the combination in DX, m in AX and the first column in BX.
#define START(shift, two, four) \
	MOVQ AX, BLOCK;                             \
	BYTES(combination_rows, 0, LEFT);           \
	BYTES(combination_down, shift, DOWN);       \
	BYTES(combination_across, shift, ACROSS);   \
	BYTES(combination_xStride, 4, XSTRIDE);     \
	BYTES(combination_dstStride, 4, STRIDE);    \
	MOVQ combination_width(DX), CX;             \
	SUBQ BX, CX;                                \
	SHLQ $4, BX;                                \
	MOVQ combination_dst(DX), DI;               \
	ADDQ BX, DI;                                \
	ADDQ combination_x(DX), BX;                 \
	MOVQ BX, FIRST;                             \
	MOVBQZX ·hasAVX512(SB), AX;                 \
	IMULQ CX, AX;                               \
	CMPQ AX, $4;                                \
	JGE  four;                                  \
	CMPQ CX, $2;                                \
	JGE  two

#define OFFSET(i, before, r) LEAQ (before)(BX*1), r; CMPQ CX, $i; CMOVQLE before, r
#define OFFSETS \
	MOVQ LEFT, CX; MOVQ DOWN, BX; XORL AX, AX; \
	OFFSET(1, AX, SI); OFFSET(2, SI, R8); OFFSET(3, R8, R9); OFFSET(4, R9, R10); \
	OFFSET(5, R10, R11); OFFSET(6, R11, R12); OFFSET(7, R12, R13)

#define ZERO(a, b, c, d) VXORPD a, a, a; VXORPD b, b, b; VXORPD c, c, c; VXORPD d, d, d

// These add an entry of m times x to a sum. jx is x times the imaginary unit.
#define REAL(spread, entry, sum, x, jx, t) spread entry, t; VFMADD231PD t, x, sum
#define COMPLEX(spread, entry, sum, x, jx, t) \
	VMOVDDUP entry, t; VFMADD231PD t, x, sum; VPERMILPD $ODD, entry, t; VFMADD231PD t, jx, sum
#define NO_TURN(x, jx, sign) NOP
#define TIMES_J(x, jx, sign) VPERMILPD $SWAP, x, jx; VMULPD sign, jx, jx

// STORE adds to what AX points at, which steps by BX: the rows of dst, or zeros.
#define STORE(sum, scale) \
	VFMADD213PD (AX), scale, sum; VMOVUPD sum, (DI); ADDQ BX, AX; ADDQ STRIDE, DI; DECQ CX; JZ done

DATA signs<>+0(SB)/8, $-1.0
DATA signs<>+8(SB)/8, $1.0
GLOBL signs<>(SB), RODATA|NOPTR, $16
GLOBL zeros<>(SB), RODATA|NOPTR, $64

#define BODY(block, term, TURN, TERM, spread, pair, a, b, c, d, e, f, u, v, x, jx, t, sign, scale) \
	spread combination_scale(DX), scale;    \
	pair   signs<>(SB), sign;               \
block: \
	OFFSETS;                                \
	ZERO(X0, X1, X2, X3);                   \
	ZERO(X4, X5, X6, X7);                   \
	MOVQ BLOCK, AX;                         \
	MOVQ FIRST, BX;                         \
	MOVQ combination_terms(DX), CX;         \
term: \
	VMOVUPD   (BX), x;                      \
	TURN(x, jx, sign);                      \
	TERM(spread, (AX), a, x, jx, t);        \
	TERM(spread, (AX)(SI*1), b, x, jx, t);  \
	TERM(spread, (AX)(R8*1), c, x, jx, t);  \
	TERM(spread, (AX)(R9*1), d, x, jx, t);  \
	TERM(spread, (AX)(R10*1), e, x, jx, t); \
	TERM(spread, (AX)(R11*1), f, x, jx, t); \
	TERM(spread, (AX)(R12*1), u, x, jx, t); \
	TERM(spread, (AX)(R13*1), v, x, jx, t); \
	ADDQ ACROSS, AX;                        \
	ADDQ XSTRIDE, BX;                       \
	DECQ CX;                                \
	JNZ  term;                              \
	LEAQ zeros<>(SB), AX;                   \
	XORL BX, BX;                            \
	CMPB combination_adds(DX), $0;          \
	CMOVQNE DI, AX;                         \
	CMOVQNE STRIDE, BX;                     \
	MOVQ LEFT, CX;                          \
	STORE(a, scale); STORE(b, scale); STORE(c, scale); STORE(d, scale); \
	STORE(e, scale); STORE(f, scale); STORE(u, scale); STORE(v, scale); \
	MOVQ CX, LEFT;                          \
	MOVQ DOWN, AX;                          \
	SHLQ $3, AX;                            \
	ADDQ AX, BLOCK;                         \
	JMP  block

#define ONE(TURN, TERM) BODY(block1, term1, TURN, TERM, VMOVDDUP, VMOVUPD, X0, X1, X2, X3, X4, X5, X6, X7, X8, X9, X10, X11, X12)
#define TWO(TURN, TERM) BODY(block2, term2, TURN, TERM, VBROADCASTSD, VBROADCASTF128, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)
#define FOUR(TURN, TERM) BODY(block4, term4, TURN, TERM, VBROADCASTSD, VBROADCASTF32X4, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12)

// func combineRealNative(c *combination, m *float64, column int) int
TEXT ·combineRealNative(SB), NOSPLIT, $56-32
	MOVQ c+0(FP), DX
	MOVQ m+8(FP), AX
	MOVQ column+16(FP), BX
	START(3, two, four)
	MOVQ $1, ret+24(FP)
	ONE(NO_TURN, REAL)

two:
	MOVQ $2, ret+24(FP)
	TWO(NO_TURN, REAL)

four:
	MOVQ $4, ret+24(FP)
	FOUR(NO_TURN, REAL)

done:
	VZEROUPPER
	RET

// func combineComplexNative(c *combination, m *complex128, column int) int
TEXT ·combineComplexNative(SB), NOSPLIT, $56-32
	MOVQ c+0(FP), DX
	MOVQ m+8(FP), AX
	MOVQ column+16(FP), BX
	START(4, two, four)
	MOVQ $1, ret+24(FP)
	ONE(TIMES_J, COMPLEX)

two:
	MOVQ $2, ret+24(FP)
	TWO(TIMES_J, COMPLEX)

four:
	MOVQ $4, ret+24(FP)
	FOUR(TIMES_J, COMPLEX)

done:
	VZEROUPPER
	RET
