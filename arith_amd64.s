//go:build !purego

#include "textflag.h"

// Both routines hold a block of dst in eight vector registers while they run
// through the coefficients, of which there must be at least one.
//
//	DI  block of dst    R8  outputs left
//	SI  block of x      R9  stride in bytes
//	DX  coef            R10 len(coef)
//	AX  row of x        BX  next coefficient    R11 coefficients left

#define ARGUMENTS \
	MOVQ dst_base+0(FP), DI;   \
	MOVQ dst_len+8(FP), R8;    \
	MOVQ coef_base+24(FP), DX; \
	MOVQ coef_len+32(FP), R10; \
	MOVQ x_base+48(FP), SI;    \
	MOVQ stride+72(FP), R9;    \
	SHLQ $3, R9

#define REWIND MOVQ SI, AX; MOVQ DX, BX; MOVQ R10, R11
#define NEXT(loop) ADDQ R9, AX; ADDQ $8, BX; DECQ R11; JNZ loop
#define ADVANCE(n) ADDQ $(8*n), DI; ADDQ $(8*n), SI; SUBQ $n, R8

// Four consecutive vectors of w bytes, from byte offset o.
#define LOAD4(o, w, a, b, c, d) \
	VMOVUPD (o)(DI), a; VMOVUPD (o+w)(DI), b; VMOVUPD (o+2*w)(DI), c; VMOVUPD (o+3*w)(DI), d
#define STORE4(o, w, a, b, c, d) \
	VMOVUPD a, (o)(DI); VMOVUPD b, (o+w)(DI); VMOVUPD c, (o+2*w)(DI); VMOVUPD d, (o+3*w)(DI)
#define FMA4(o, w, k, a, b, c, d) \
	VFMADD231PD (o)(AX), k, a;     \
	VFMADD231PD (o+w)(AX), k, b;   \
	VFMADD231PD (o+2*w)(AX), k, c; \
	VFMADD231PD (o+3*w)(AX), k, d

// The same on Z4 to Z7, under the masks K1 to K4.
#define LOADMASKED(o) \
	VMOVUPD.Z (o)(DI), K1, Z4; VMOVUPD.Z (o+64)(DI), K2, Z5; VMOVUPD.Z (o+128)(DI), K3, Z6; VMOVUPD.Z (o+192)(DI), K4, Z7
#define STOREMASKED(o) \
	VMOVUPD Z4, K1, (o)(DI); VMOVUPD Z5, K2, (o+64)(DI); VMOVUPD Z6, K3, (o+128)(DI); VMOVUPD Z7, K4, (o+192)(DI)
#define FMAMASKED(o) \
	VFMADD231PD (o)(AX), Z8, K1, Z4;     \
	VFMADD231PD (o+64)(AX), Z8, K2, Z5;  \
	VFMADD231PD (o+128)(AX), Z8, K3, Z6; \
	VFMADD231PD (o+192)(AX), Z8, K4, Z7

// In a filter, coefficients eight apart meet the same vectors of x, one
// register further on. SHARE loads such a vector once for two of them.
#define SHARE(o, a, b) VMOVUPD (o)(AX), Z10; VFMADD231PD Z10, Z8, a; VFMADD231PD Z10, Z9, b

// func accumulateAVX512(dst, coef, x []float64, stride int)
TEXT ·accumulateAVX512(SB), NOSPLIT, $0-80
	ARGUMENTS

block:
	CMPQ R8, $64
	JLT  tail
	LOAD4(0, 64, Z0, Z1, Z2, Z3)
	LOAD4(256, 64, Z4, Z5, Z6, Z7)
	REWIND
	CMPQ R9, $8
	JNE  single

sixteen:
	CMPQ R11, $16
	JLT  single
	MOVQ $8, CX

pair:
	VBROADCASTSD (BX), Z8
	VBROADCASTSD 64(BX), Z9
	VFMADD231PD  (AX), Z8, Z0
	SHARE(64, Z1, Z0)
	SHARE(128, Z2, Z1)
	SHARE(192, Z3, Z2)
	SHARE(256, Z4, Z3)
	SHARE(320, Z5, Z4)
	SHARE(384, Z6, Z5)
	SHARE(448, Z7, Z6)
	VFMADD231PD  512(AX), Z9, Z7
	ADDQ         $8, AX
	ADDQ         $8, BX
	DECQ         CX
	JNZ          pair
	ADDQ         $64, AX
	ADDQ         $64, BX
	SUBQ         $16, R11
	JNZ          sixteen
	JMP          store

single:
	VBROADCASTSD (BX), Z8
	FMA4(0, 64, Z8, Z0, Z1, Z2, Z3)
	FMA4(256, 64, Z8, Z4, Z5, Z6, Z7)
	NEXT(single)

store:
	STORE4(0, 64, Z0, Z1, Z2, Z3)
	STORE4(256, 64, Z4, Z5, Z6, Z7)
	ADVANCE(64)
	JMP block

	// The last outputs: up to 32 under masks, after 32 whole ones if there are more.
tail:
	TESTQ R8, R8
	JZ    done
	LEAQ  -1(R8), CX
	ANDQ  $31, CX
	MOVQ  $2, AX
	SHLQ  CX, AX
	DECQ  AX
	KMOVW AX, K1
	SHRQ  $8, AX
	KMOVW AX, K2
	SHRQ  $8, AX
	KMOVW AX, K3
	SHRQ  $8, AX
	KMOVW AX, K4
	REWIND
	CMPQ  R8, $32
	JGT   wide
	LOADMASKED(0)

narrowLoop:
	VBROADCASTSD (BX), Z8
	FMAMASKED(0)
	NEXT(narrowLoop)
	STOREMASKED(0)
	JMP          done

wide:
	LOAD4(0, 64, Z0, Z1, Z2, Z3)
	LOADMASKED(256)

wideLoop:
	VBROADCASTSD (BX), Z8
	FMA4(0, 64, Z8, Z0, Z1, Z2, Z3)
	FMAMASKED(256)
	NEXT(wideLoop)
	STORE4(0, 64, Z0, Z1, Z2, Z3)
	STOREMASKED(256)

done:
	VZEROUPPER
	RET

// func accumulateAVX2(dst, coef, x []float64, stride int)
TEXT ·accumulateAVX2(SB), NOSPLIT, $0-80
	ARGUMENTS

block32:
	CMPQ R8, $32
	JLT  block16
	LOAD4(0, 32, Y0, Y1, Y2, Y3)
	LOAD4(128, 32, Y4, Y5, Y6, Y7)
	REWIND

loop32:
	VBROADCASTSD (BX), Y8
	FMA4(0, 32, Y8, Y0, Y1, Y2, Y3)
	FMA4(128, 32, Y8, Y4, Y5, Y6, Y7)
	NEXT(loop32)
	STORE4(0, 32, Y0, Y1, Y2, Y3)
	STORE4(128, 32, Y4, Y5, Y6, Y7)
	ADVANCE(32)
	JMP          block32

block16:
	CMPQ R8, $16
	JLT  block4
	LOAD4(0, 32, Y0, Y1, Y2, Y3)
	REWIND

loop16:
	VBROADCASTSD (BX), Y8
	FMA4(0, 32, Y8, Y0, Y1, Y2, Y3)
	NEXT(loop16)
	STORE4(0, 32, Y0, Y1, Y2, Y3)
	ADVANCE(16)

block4:
	CMPQ    R8, $4
	JLT     block1
	VMOVUPD (DI), Y0
	REWIND

loop4:
	VBROADCASTSD (BX), Y8
	VFMADD231PD  (AX), Y8, Y0
	NEXT(loop4)
	VMOVUPD      Y0, (DI)
	ADVANCE(4)
	JMP          block4

block1:
	TESTQ  R8, R8
	JZ     done
	VMOVSD (DI), X0
	REWIND

loop1:
	VMOVSD      (BX), X8
	VFMADD231SD (AX), X8, X0
	NEXT(loop1)
	VMOVSD      X0, (DI)
	ADVANCE(1)
	JMP         block1

done:
	VZEROUPPER
	RET
