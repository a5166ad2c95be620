// Arguments of VPERMILPD: both places of a complex value take its imaginary part, or they change places.
#define ODD 0xff
#define SWAP 0x55

// PRODUCT sets t to a times the complex values whose parts fill re and im.
#define PRODUCT(a, re, im, t) VPERMILPD $SWAP, a, t; VMULPD im, t, t; VFMADDSUB231PD re, a, t
