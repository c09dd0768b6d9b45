#include "datastructs/common/reclamation.h"

bool never_frees_nodes;
