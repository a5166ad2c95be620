//go:build !purego

#include "textflag.h"
#include "arith_amd64.h"

// CX counts a routine's bytes, four complex values at least, and AX those that are done. The first two
// routines have one body in the registers of AVX-512 and of AVX2. The others wait for memory, and use AVX2.

#define COUNT ANDQ $~3, CX; MOVQ CX, R9; SHLQ $4, CX; XORQ AX, AX
#define START(wide) COUNT; CMPB ·hasAVX512(SB), $0; JNE wide

#define MULTIPLY_ADD(loop, bytes, a, re, im, t, scale, weight) \
loop: \
	VMOVUPD     (SI)(AX*1), a;        \
	VMOVDDUP    (DX)(AX*1), re;       \
	VPERMILPD   $ODD, (DX)(AX*1), im; \
	PRODUCT(a, re, im, t);            \
	VMULPD      scale, t, t;          \
	VFMADD231PD (BX)(AX*1), weight, t; \
	VMOVUPD     t, (DI)(AX*1);        \
	ADDQ        $bytes, AX;           \
	CMPQ        AX, CX;               \
	JLT         loop;                 \
	VZEROUPPER

// func multiplyAddNative(dst, a, b, c *complex128, count int, scale, weight float64) int
TEXT ·multiplyAddNative(SB), NOSPLIT, $0-64
	MOVQ dst+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ c+24(FP), BX
	MOVQ count+32(FP), CX
	START(wide)
	VBROADCASTSD scale+40(FP), Y4
	VBROADCASTSD weight+48(FP), Y5
	MULTIPLY_ADD(two, 32, Y0, Y1, Y2, Y3, Y4, Y5)
	MOVQ R9, ret+56(FP)
	RET

wide:
	VBROADCASTSD scale+40(FP), Z4
	VBROADCASTSD weight+48(FP), Z5
	MULTIPLY_ADD(four, 64, Z0, Z1, Z2, Z3, Z4, Z5)
	MOVQ R9, ret+56(FP)
	RET

// Adding this makes a tiny number of zero, and changes no other.
DATA tiny<>+0(SB)/8, $1e-140
GLOBL tiny<>(SB), RODATA|NOPTR, $8

// a·conj(b)/|b|², by the product's twin that has the other signs.
#define DIVIDE(loop, bytes, b, re, im, t, norm, shift, tiny) \
loop: \
	VADDPD         (DX)(AX*1), shift, b;     \
	VADDPD         tiny, b, b;               \
	VMOVDDUP       b, re;                    \
	VPERMILPD      $ODD, b, im;              \
	VMULPD         re, re, norm;             \
	VFMADD231PD    im, im, norm;             \
	VPERMILPD      $SWAP, (SI)(AX*1), t;     \
	VMULPD         im, t, t;                 \
	VFMSUBADD231PD (SI)(AX*1), re, t;        \
	VDIVPD         norm, t, t;               \
	VMOVUPD        t, (DI)(AX*1);            \
	ADDQ           $bytes, AX;               \
	CMPQ           AX, CX;                   \
	JLT            loop;                     \
	VZEROUPPER

// func divideNative(dst, a, b *complex128, count int, shift float64) int
TEXT ·divideNative(SB), NOSPLIT, $0-48
	MOVQ   dst+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), DX
	MOVQ   count+24(FP), CX
	VMOVSD shift+32(FP), X5
	VMOVSD tiny<>(SB), X6
	START(wide)
	VINSERTF128 $1, X5, Y5, Y5
	VINSERTF128 $1, X6, Y6, Y6
	DIVIDE(two, 32, Y0, Y1, Y2, Y3, Y4, Y5, Y6)
	MOVQ R9, ret+40(FP)
	RET

wide:
	VSHUFF64X2 $0, Z5, Z5, Z5
	VSHUFF64X2 $0, Z6, Z6, Z6
	DIVIDE(four, 64, Z0, Z1, Z2, Z3, Z4, Z5, Z6)
	MOVQ R9, ret+40(FP)
	RET

#define ADD_MULTIPLE(offset, re, im) \
	VMOVUPD offset(SI)(AX*1), Y0; PRODUCT(Y0, re, im, Y1); VADDPD offset(DI)(AX*1), Y1, Y1; VMOVUPD Y1, offset(DI)(AX*1)

// func addMultiplesNative(dst, x *complex128, count int, factors *lanes) int
TEXT ·addMultiplesNative(SB), NOSPLIT, $0-40
	MOVQ      dst+0(FP), DI
	MOVQ      x+8(FP), SI
	MOVQ      count+16(FP), CX
	MOVQ      factors+24(FP), BX
	VMOVDDUP  (BX), Y2
	VPERMILPD $ODD, (BX), Y3
	VMOVDDUP  32(BX), Y4
	VPERMILPD $ODD, 32(BX), Y5
	COUNT

four:
	ADD_MULTIPLE(0, Y2, Y3)
	ADD_MULTIPLE(32, Y4, Y5)
	ADDQ $64, AX
	CMPQ AX, CX
	JLT  four
	VZEROUPPER
	MOVQ R9, ret+32(FP)
	RET

#define PRODUCTS(offset, straight, crossed) \
	VMOVUPD offset(SI)(AX*1), Y4; VPERMILPD $SWAP, offset(DX)(AX*1), Y5; \
	VFMADD231PD offset(DX)(AX*1), Y4, straight; VFMADD231PD Y5, Y4, crossed

#define ADD_TO_SUMS(offset, straight, crossed) \
	VHADDPD straight, straight, straight; VHSUBPD crossed, crossed, crossed; VUNPCKLPD crossed, straight, Y4; \
	VADDPD offset(BX), Y4, Y4; VMOVUPD Y4, offset(BX)

// func conjugateDotsNative(a, b *complex128, count int, sums *lanes) int
TEXT ·conjugateDotsNative(SB), NOSPLIT, $0-40
	MOVQ   a+0(FP), SI
	MOVQ   b+8(FP), DX
	MOVQ   count+16(FP), CX
	MOVQ   sums+24(FP), BX
	COUNT
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

four:
	PRODUCTS(0, Y0, Y1)
	PRODUCTS(32, Y2, Y3)
	ADDQ $64, AX
	CMPQ AX, CX
	JLT  four

	ADD_TO_SUMS(0, Y0, Y1)
	ADD_TO_SUMS(32, Y2, Y3)
	VZEROUPPER
	MOVQ R9, ret+32(FP)
	RET
