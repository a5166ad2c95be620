//go:build !purego

#include "textflag.h"
#include "arith_amd64.h"

// The sign bit of each imaginary part.
DATA conjugate<>+8(SB)/8, $0x8000000000000000
DATA conjugate<>+24(SB)/8, $0x8000000000000000
GLOBL conjugate<>(SB), RODATA|NOPTR, $32

//	SI  input     R8   a quarter of it, in bytes   R9   three quarters
//	DI  output    R10  the stride, in bytes        R11  three strides
//	DX  roots     AX   the group's place in them   BX   groups left
//	Y8 to Y13 hold the parts of the group's three roots.

#define ROOTS \
	LEAQ (AX)(AX*2), R13; \
	VBROADCASTSD (DX)(AX*1), Y8;   VBROADCASTSD 8(DX)(AX*1), Y9;  \
	VBROADCASTSD (DX)(AX*2), Y10;  VBROADCASTSD 8(DX)(AX*2), Y11; \
	VBROADCASTSD (DX)(R13*1), Y12; VBROADCASTSD 8(DX)(R13*1), Y13

#define BUTTERFLY(a, b, even, odd, lower, upper, re1, im1, re2, im2, re3, im3, sign) \
	VMOVUPD (SI), a; VMOVUPD (SI)(R8*1), b; \
	VADDPD (SI)(R8*2), a, even; VSUBPD (SI)(R8*2), a, lower; \
	VADDPD (SI)(R9*1), b, odd;  VSUBPD (SI)(R9*1), b, upper; \
	VXORPD sign, upper, upper;  VPERMILPD $SWAP, upper, upper; \
	VADDPD odd, even, a;    VMOVUPD a, (DI); \
	VADDPD upper, lower, a; PRODUCT(a, re1, im1, b); VMOVUPD b, (DI)(R10*1); \
	VSUBPD odd, even, a;    PRODUCT(a, re2, im2, b); VMOVUPD b, (DI)(R10*2); \
	VSUBPD upper, lower, a; PRODUCT(a, re3, im3, b); VMOVUPD b, (DI)(R11*1)

// func butterfliesNative(dst, src, roots *complex128, quarter, stride, first, groups, width int)
TEXT ·butterfliesNative(SB), NOSPLIT, $0-64
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    roots+16(FP), DX
	MOVQ    quarter+24(FP), R8
	MOVQ    stride+32(FP), R10
	MOVQ    first+40(FP), AX
	MOVQ    groups+48(FP), BX
	SHLQ    $4, R8
	SHLQ    $4, R10
	SHLQ    $4, AX
	LEAQ    (R8)(R8*2), R9
	LEAQ    (R10)(R10*2), R11
	VMOVUPD conjugate<>(SB), Y7
	CMPQ    R10, $16
	JNE     group

single:
	ROOTS
	BUTTERFLY(X0, X1, X2, X3, X4, X5, X8, X9, X10, X11, X12, X13, X7)
	ADDQ $16, SI
	ADDQ $64, DI
	ADDQ $16, AX
	DECQ BX
	JNZ  single
	VZEROUPPER
	RET

group:
	ROOTS
	MOVQ width+56(FP), CX

pair:
	BUTTERFLY(Y0, Y1, Y2, Y3, Y4, Y5, Y8, Y9, Y10, Y11, Y12, Y13, Y7)
	ADDQ $32, SI
	ADDQ $32, DI
	SUBQ $2, CX
	JNZ  pair
	ADDQ R11, DI
	ADDQ R10, AX
	DECQ BX
	JNZ  group
	VZEROUPPER
	RET
