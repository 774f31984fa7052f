"""From a document to its plan, its verdict and its fixes. No widgets."""
