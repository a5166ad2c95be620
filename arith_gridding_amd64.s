//go:build !purego

#include "textflag.h"

// Rows of the table; see griddingTable.
#define ROW(k) (32*(k))(DX)
#define COSH(k) ROW(k)
#define SINH(k) ROW(8+k)
#define MIDDLE(k) ROW(16+k)
#define GAUSSIAN(k) ROW(24+k)
#define HALF ROW(28)

#define TERM(k) VFMADD213PD COSH(k), Y1, Y2; VFMADD213PD SINH(k), Y1, Y3; VFMADD213PD MIDDLE(k), Y1, Y4

// BLOCK takes the k-th four samples each way, by Horner's rule from the outside in.
#define BLOCK(k) \
	VMOVUPD GAUSSIAN(k), Y10; \
	VPERMPD $0x1b, (96-32*k)(SI)(AX*8), Y12; \
	VMULPD  (128+32*k)(SI)(AX*8), Y10, Y11; VMULPD Y12, Y10, Y12; \
	VFMADD213PD Y11, Y6, Y8; VFMADD213PD Y12, Y7, Y9

// func regridNative(dst, grid, positions *float64, count int, scale float64, table *griddingRows)
TEXT ·regridNative(SB), NOSPLIT, $0-48
	MOVQ   dst+0(FP), DI
	MOVQ   grid+8(FP), SI
	MOVQ   positions+16(FP), BX
	MOVQ   count+24(FP), CX
	VMOVSD scale+32(FP), X13
	MOVQ   table+40(FP), DX

instant:
	VBROADCASTSD (BX), Y0
	VROUNDPD     $9, Y0, Y1 // down
	VCVTTSD2SIQ  X1, AX
	VSUBPD       Y1, Y0, Y0
	VSUBPD       HALF, Y0, Y0 // x
	VMULPD       Y0, Y0, Y1

	VMOVUPD COSH(7), Y2
	VMOVUPD SINH(7), Y3
	VMOVUPD MIDDLE(7), Y4
	TERM(6); TERM(5); TERM(4); TERM(3); TERM(2); TERM(1); TERM(0)
	VMOVAPD      Y2, Y5
	VFMADD231PD  Y0, Y3, Y2 // the factors at ½ … 3½ steps up
	VFNMADD231PD Y0, Y3, Y5 // and down

	// The factor for four steps is that for ½ times that for 3½.
	VPERMPD $0x1b, Y2, Y6
	VPERMPD $0x1b, Y5, Y7
	VMULPD  Y2, Y6, Y6
	VMULPD  Y5, Y7, Y7

	VXORPD Y8, Y8, Y8
	VXORPD Y9, Y9, Y9
	BLOCK(3); BLOCK(2); BLOCK(1); BLOCK(0)
	VMULPD       Y2, Y8, Y8
	VFMADD231PD  Y5, Y9, Y8
	VEXTRACTF128 $1, Y8, X9
	VADDPD       X9, X8, X8
	VPERMILPD    $1, X8, X9
	VADDSD       X9, X8, X8
	VMULSD       X13, X4, X4
	VFMADD213SD  (DI), X4, X8
	VMOVSD       X8, (DI)

	ADDQ $8, BX
	ADDQ $8, DI
	DECQ CX
	JNZ  instant
	VZEROUPPER
	RET
