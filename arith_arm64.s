//go:build !purego

#include "textflag.h"

// func accumulateNEON(dst, coef, x []float64, stride int)
//
// It holds 16 outputs in eight registers while it runs through the coefficients, of which there must be
// at least one. len(dst) must be a positive multiple of 16.
TEXT ·accumulateNEON(SB), NOSPLIT, $0-80
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD coef_base+24(FP), R2
	MOVD coef_len+32(FP), R3
	MOVD x_base+48(FP), R4
	MOVD stride+72(FP), R5
	LSL  $3, R5
	SUB  $64, R5 // what is left of a stride after the first load

block:
	ADD  $64, R0, R9
	VLD1 (R0), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1 (R9), [V4.D2, V5.D2, V6.D2, V7.D2]
	MOVD R4, R6 // row of x
	MOVD R2, R7 // next coefficient
	MOVD R3, R8 // coefficients left

row:
	VLD1R.P 8(R7), [V24.D2]
	VLD1.P  64(R6), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1    (R6), [V20.D2, V21.D2, V22.D2, V23.D2]
	ADD     R5, R6
	VFMLA   V16.D2, V24.D2, V0.D2
	VFMLA   V17.D2, V24.D2, V1.D2
	VFMLA   V18.D2, V24.D2, V2.D2
	VFMLA   V19.D2, V24.D2, V3.D2
	VFMLA   V20.D2, V24.D2, V4.D2
	VFMLA   V21.D2, V24.D2, V5.D2
	VFMLA   V22.D2, V24.D2, V6.D2
	VFMLA   V23.D2, V24.D2, V7.D2
	SUBS    $1, R8
	BNE     row

	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	VST1.P [V4.D2, V5.D2, V6.D2, V7.D2], 64(R0)
	ADD    $128, R4
	SUBS   $16, R1
	BNE    block
	RET
