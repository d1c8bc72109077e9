// Like FFTW's own, this second library calls back into the planner's.
extern "C" {

void fftw_log(const char* what, int number);

void fftw_plan_with_nthreads(int threads) { fftw_log("threads of " BUILD, threads); }
}
