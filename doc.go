// Package tdmie computes how an acoustic pulse scatters from a sphere.
package tdmie
