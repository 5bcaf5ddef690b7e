// Event handlers that let a caller end a solve. CBC and Clp take them only as C++ classes.

#include <CbcEventHandler.hpp>
#include <CbcModel.hpp>
#include <CbcSolver.hpp>
#include <ClpEventHandler.hpp>
#include <OsiClpSolverInterface.hpp>

// With this, the header spells out what a Cbc_Model holds. It names a class that it does not declare.
class Cbc_MessageHandler;
#define CBC_EXTERN_C
#include <Coin_C_defines.h>

namespace {

using Question = bool (*)(const void *watch);

struct SearchHandler : CbcEventHandler {
    Question must_stop;
    const void *watch;

    SearchHandler(Question must_stop, const void *watch) : must_stop(must_stop), watch(watch) {}

    CbcEventHandler *clone() const override { return new SearchHandler(*this); }

    // Only some events may answer `stop`, but cuts, heuristics and the tree all heed the time limit.
    CbcAction event(CbcEvent) override {
        if (must_stop(watch)) {
            model_->setMaximumSeconds(0.0);
        }
        return noAction;
    }

    CbcAction event(CbcEvent which, void *) override { return event(which); }
};

struct PivotHandler : ClpEventHandler {
    Question must_abort;
    const void *watch;

    PivotHandler(Question must_abort, const void *watch) : must_abort(must_abort), watch(watch) {}

    ClpEventHandler *clone() const override { return new PivotHandler(*this); }

    int event(Event which) override {
        const int stop = 0, go_on = -1;
        return which == endOfIteration && must_abort(watch) ? stop : go_on;
    }
};

}  // namespace

extern "C" void nondom_cbc_watch(Cbc_Model *model, Question must_stop, Question must_abort, const void *watch) {
    SearchHandler search(must_stop, watch);
    model->model_->passInEventHandler(&search);

    auto *solver = static_cast<OsiClpSolverInterface *>(model->solver_);
    PivotHandler pivots(must_abort, watch);
    solver->getModelPtr()->passInEventHandler(&pivots);

    // Clp would otherwise swap in a SIGINT handler of its own for each root LP, and swallow the program's Ctrl-C.
    const int interrupt_handling = 2, none = 1;
    ClpSolve options;
    options.setSpecialOption(interrupt_handling, none);
    solver->setSolveOptions(options);
}
