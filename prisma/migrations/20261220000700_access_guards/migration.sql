ALTER TABLE "Grant" ADD CONSTRAINT "Grant_one_holder" CHECK (num_nonnulls("apiKeyId", "subject", "group") = 1);
