// The one function that Rust's standard library takes from bcryptprimitives.dll. Only the tests under Wine use this.
// It goes without a C library, which would take minutes to compile.
unsigned char SystemFunction036(void *buffer, unsigned long length);

__declspec(dllexport) int ProcessPrng(void *buffer, unsigned long long length) { return SystemFunction036(buffer, length); }

int DllMainCRTStartup(void) { return 1; }
